# Finds a system that ends a DMP's supply at any Change Complete, or at the end of its aggregation.
title: Keep a DMP whose de-registration is pending beside a terminated transfer
roles: [emc]
obligation: Acknowledge a termination
section: "3.6"
scope: [demand-response]
steps:
  - {act: deregister, by: MSSL, as: exit, account: refinery, date: +15bd 09:00}
  - {expect: Change Pending, to: emc, about: exit}
  - {send: Transaction Acknowledgement, from: emc, about: exit}
  - include: ../../_shared/hear-of-loss.yaml
    with: {id: loss, party: emc, rival: alpha, own: refinery, date: +10bd, type: Consumer Transfer}
  - {include: ../../_shared/terminate.yaml, with: {id: loss, party: emc, rival: alpha}}
  - advance: exit.action_date
  - {expect: Change Complete, to: emc, about: exit}
  - {send: Transaction Acknowledgement, from: emc, about: exit}
  - check: {consumer: refinery, supplier: emc, dra: null}
