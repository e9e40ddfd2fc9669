# Plays a story of ../_shared/ with the EMC in it.
steps:
  - include: ../_shared/$story.yaml
    with:
      party: emc
      rival: alpha
      own: plant    # the party's consumer
      theirs: gym   # the rival's
      spare: bakery
      type: Consumer Transfer
      lead: +10bd
      holder: supplier
      told_of_loss: true
      adjusted: Adjusted Usage Data
