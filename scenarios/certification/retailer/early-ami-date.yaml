title: Bring a transfer forward once its AMI meter is ready
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a non-market to market transfer
section: "3.1"
scope: [regulated-tariff]
ignore: [Validation Acknowledgement, Change Complete]   # the latter under reading complete-for-non-market
steps:
  - send: Non Market to Market Consumer Transfer
    from: alpha
    as: switch
    with: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +40d}
    require: {MeterOption: AMI}
  - {act: meter-ready, transaction: switch}
  - send: New Action Date Notice
    from: alpha
    about: switch
    prompt: The AMI meter is ready early. Bring the transfer ${switch.id} forward
    with: {ActionDate: +10bd}
    require: {ActionDate: {before: switch.action_date-7d}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: switch.action_date
  - check: {consumer: florist, supplier: alpha}
  - {expect: Validation Acknowledgement, with: {Result: fail}, absent: true}
