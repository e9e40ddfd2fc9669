title: Cancel a request
roles: {alpha: [MPR, NMPR]}
obligation: Cancel its own request
section: "3.6"
scope: $scope
steps:
  - {send: $type, from: alpha, as: request, with: $fields, require: {ActionDate: {on_or_after: +10bd}}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {send: Termination Notification, from: alpha, about: request}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - advance: request.action_date
  - check: {transaction: request, outcome: terminated}
examples:
  - {name: a transfer, type: Consumer Transfer, fields: {AccountNumber: clinic, ActionDate: +10bd}}
  - name: a non-market to market transfer
    type: Non Market to Market Consumer Transfer
    fields: {EBSAccountNumber: florist, MeterOption: AMI, ActionDate: +40d}
    scope: [regulated-tariff]
  - {name: a closure, type: Account Closure, fields: {AccountNumber: gym, ActionDate: +10bd}}
  - {name: a disconnection, type: Temporary Disconnection Voluntary, fields: {AccountNumber: gym, ActionDate: +10bd}, scope: [businesses]}
  - {name: a billing option change, type: Billing Option Change, fields: {AccountNumber: gym, ActionDate: +10bd}, scope: [businesses]}
