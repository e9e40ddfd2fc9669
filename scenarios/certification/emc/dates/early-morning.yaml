# At 07:00 in Singapore it is still yesterday in UTC.
title: Make a request at 07:00, at the edge of what the rules allow
roles: [emc]
obligation: Work out the dates that a request may have
section: "3.1"
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: emc, type: Consumer Transfer, consumer: clinic, when: +1bd 07:00}
examples:
  - {name: earliest, edge: earliest}
  - {name: latest, edge: latest}
