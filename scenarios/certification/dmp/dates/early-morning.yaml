# At 07:00 in Singapore it is still yesterday in UTC.
title: Make a request at 07:00, at the edge of what the rules allow
roles: [plant]
obligation: Work out the dates that a request may have
section: "3.3"
ignore: [Change Pending]   # to the EMC
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: plant, type: Temporary Disconnection Voluntary, consumer: plant, when: +1bd 07:00}
examples:
  - {name: earliest, edge: earliest}
  - {name: latest, edge: latest}
