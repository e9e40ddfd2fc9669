# Finds a system that drops estimated usage, or keeps it once the real figures have come.
title: Receive estimated usage, and then the real figures
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
scope: [srlp]
steps:
  - {act: fail-read, account: kiosk}
  - {act: send-srlp-usage, to: alpha, accounts: kiosk, day: -3d, until: -1d, as: estimate}
  - {expect: SRLP Usage Data, to: alpha, about: estimate, contains: ",E"}
  - {send: Transaction Acknowledgement, from: alpha, about: estimate}
  - check: {consumer: kiosk, supplier: alpha}
  - {act: correct-usage, account: kiosk, factor: 0.7, day: estimate.received-3d, until: estimate.received-1d}
  - {expect: Adjusted SRLP Usage Data, to: alpha, as: actual, contains: ",A"}
  - {send: Transaction Acknowledgement, from: alpha, about: actual}
  - check: {consumer: kiosk, supplier: alpha}
