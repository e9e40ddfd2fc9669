# Plays a story of ../_shared/ with an aggregator in it.
steps:
  - include: ../_shared/$story.yaml
    with:
      party: flex
      rival: peak
      own: mill           # the party's consumer
      theirs: coldstore   # the rival's
      spare: laundry
      type: Demand Response Registration Transfer
      lead: +15bd
      holder: dra
      invoiced: true
      adjusted: MDA Adjusted Usage Data
