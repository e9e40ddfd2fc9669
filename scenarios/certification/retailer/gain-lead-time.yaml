# The lead-time table of section 3.1. The day before the SRLP date is the 5th business day, so the meter can be read.
title: Take over a consumer at the edge of what the rules allow
roles: {alpha: [MPR, NMPR]}
obligation: Work out the dates that a request may have
section: "3.1"
scope: $scope
market: {base: standard, consumers: [{alias: clinic, meter: $meter}]}
steps:
  - advance: +fri 10:00   # so that counting calendar days cannot come out right
  - send: Consumer Transfer
    from: alpha
    as: switch
    with: {AccountNumber: clinic, ActionDate: $date}
    require: {ActionDate: $edge}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
examples:
  - {name: earliest AMI, meter: AMI, edge: earliest, date: +1bd}
  - {name: earliest SRLP, meter: SRLP, edge: earliest, date: +5bd+1d, scope: [srlp]}
  - {name: latest, meter: AMI, edge: latest, date: +90d}
