title: Register a consumer whose name has an ampersand and Chinese characters
roles: [flex]
obligation: Carry any name in XML unharmed
section: "4.2"
tags: [exact-name]
market: {base: standard, consumers: [{alias: clinic, name: "仁心 Chen & Daughters' Clinic"}]}
steps:
  - send: Demand Response Registration Transfer
    from: flex
    with: {AccountNumber: clinic, RequestType: REG, ActionDate: +15bd}
    require: {ConsumerName: "${clinic.name}"}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
