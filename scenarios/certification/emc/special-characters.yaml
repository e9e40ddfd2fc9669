title: Bring in a consumer whose name has an ampersand and Chinese characters
roles: [emc]
obligation: Carry any name in XML unharmed
section: "4.2"
tags: [exact-name]
market: {base: standard, consumers: [{alias: clinic, name: "仁心 Chen & Daughters' Clinic"}]}
steps:
  - send: Consumer Transfer
    from: emc
    with: {AccountNumber: clinic, ActionDate: +10bd}
    require: {ConsumerName: "${clinic.name}"}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
