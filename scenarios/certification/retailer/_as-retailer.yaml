# Plays a story of ../_shared/ with a retailer in it.
steps:
  - include: ../_shared/$story.yaml
    with:
      party: alpha
      rival: beta
      own: gym          # the party's consumer
      theirs: laundry   # the rival's
      type: Consumer Transfer
      lead: +10bd
      holder: supplier
      invoiced: true
      adjusted: Adjusted Usage Data
