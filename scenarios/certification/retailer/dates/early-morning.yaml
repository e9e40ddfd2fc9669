# At 07:00 in Singapore it is still yesterday in UTC.
title: Make a request at 07:00, at the edge of what the rules allow
roles: {alpha: [MPR, NMPR]}
obligation: Work out the dates that a request may have
section: "3.1, 3.2"
steps:
  - {include: ../../_shared/earliest.yaml, with: {party: alpha, when: +1bd 07:00}}
examples:
  - {name: the earliest transfer, type: Consumer Transfer, consumer: clinic, edge: earliest}
  - {name: the latest closure, type: Account Closure, consumer: gym, edge: latest}
