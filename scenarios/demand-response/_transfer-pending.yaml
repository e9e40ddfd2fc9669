# Opening steps: Peak asks for the mill on the 20th business day, and Flex is warned.
steps:
  - {send: Demand Response Registration Transfer, from: peak, as: move, with: {AccountNumber: mill, RequestType: DTF, LoadFacility: PEAK-1, ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Change Pending, to: flex}
