# Who is told when a request is terminated: Table 3.4 and Table 9.3.2.1, row by row. The first row that
# fits applies. `from`, `to` and `initiated` are as in notices.yaml.
#
# `by` is who terminates: the sender of the request, the consumer (a DMP on the bus, or any consumer by an act),
#   the MSSL (a displacement counts as its doing), or the aggregator that objected.
# `notify` is who is told. current* is told only if it had a Change Pending. The consumer is told off the bus, so the
#   journal only notes it. The party that terminates is never told.

# Transfers, cancelled by a participant
- {id: nmpr-to-nmpr-by-sender, section: "3.6", kinds: [transfer], from: [NMPR], to: [NMPR], by: sender, notify: [current*]}
- {id: nmpr-to-mpr-by-sender, section: "3.6", kinds: [transfer], from: [NMPR], to: [MPR], by: sender, notify: [current*]}
- {id: nmpr-to-dmp-by-sender, section: "3.6", kinds: [transfer], from: [NMPR], to: [DMP], by: sender, notify: [current*]}
- {id: mpr-to-nmpr-by-sender, section: "3.6", kinds: [transfer], from: [MPR], to: [NMPR], by: sender, notify: [current*]}
- {id: mpr-to-mpr-by-sender, section: "3.6", kinds: [transfer], from: [MPR], to: [MPR], by: sender, notify: [current*]}
- {id: mpr-to-dmp-by-sender, section: "3.6", kinds: [transfer], from: [MPR], to: [DMP], by: sender, notify: [current*]}
- id: dmp-to-mssl-emc-initiated-by-consumer
  section: "3.6"
  kinds: [transfer]
  from: [DMP]
  to: [MSSL]
  initiated: [supplier]
  by: consumer
  notify: [current]
  enabled: $tell-emc-of-cancelled-return
  reading: tell-emc-of-cancelled-return
  before: {}
- {id: dmp-to-mssl-by-consumer, section: "3.6", kinds: [transfer], from: [DMP], to: [MSSL], by: consumer, notify: [current*]}
- {id: dmp-to-nmpr-by-sender, section: "3.6", kinds: [transfer], from: [DMP], to: [NMPR], by: sender, notify: [current*]}
- {id: dmp-to-nmpr-by-consumer, section: "3.6", kinds: [transfer], from: [DMP], to: [NMPR], by: consumer, notify: [current*, new]}
- {id: dmp-to-mpr-by-sender, section: "3.6", kinds: [transfer], from: [DMP], to: [MPR], by: sender, notify: [current*]}
- {id: dmp-to-mpr-by-consumer, section: "3.6", kinds: [transfer], from: [DMP], to: [MPR], by: consumer, notify: [current*, new]}
- {id: ebs-to-mpr-by-sender, section: "3.6", kinds: [non-market-transfer], from: [EBS], to: [MPR], by: sender, notify: [consumer]}
- {id: ebs-to-nmpr-by-sender, section: "3.6", kinds: [non-market-transfer], from: [EBS], to: [NMPR], by: sender, notify: [consumer]}
- {id: mpr-to-ebs-by-sender, section: "3.6", kinds: [transfer], from: [MPR], to: [EBS], by: sender, notify: [consumer]}
- {id: nmpr-to-ebs-by-sender, section: "3.6", kinds: [transfer], from: [NMPR], to: [EBS], by: sender, notify: [consumer]}

# Closures and disconnections, cancelled by a DMP
- {id: closure-dmp-emc-initiated-by-consumer, section: "3.6", kinds: [account-closure], from: [DMP], initiated: [supplier], by: consumer, notify: [current]}
- {id: closure-dmp-consumer-initiated-by-consumer, section: "3.6", kinds: [account-closure], from: [DMP], initiated: [DMP, consumer], by: consumer, notify: [current*]}
- {id: disconnection-dmp-emc-initiated-by-consumer, section: "3.6", kinds: [voluntary-disconnection], from: [DMP], initiated: [supplier], by: consumer, notify: [current]}
- {id: disconnection-dmp-consumer-initiated-by-consumer, section: "3.6", kinds: [voluntary-disconnection], from: [DMP], initiated: [DMP, consumer], by: consumer, notify: [current*]}

# Transfers, cancelled by the consumer or the MSSL
- {id: mssl-to-nmpr-by-consumer, section: "3.6", kinds: [transfer], from: [MSSL], to: [NMPR], by: consumer, notify: [new]}
- {id: mssl-to-nmpr-by-mssl, section: "3.6", kinds: [transfer], from: [MSSL], to: [NMPR], by: MSSL, notify: [new]}
- {id: mssl-to-mpr-by-consumer, section: "3.6", kinds: [transfer], from: [MSSL], to: [MPR], by: consumer, notify: [new]}
- {id: mssl-to-mpr-by-mssl, section: "3.6", kinds: [transfer], from: [MSSL], to: [MPR], by: MSSL, notify: [new]}
- {id: mssl-to-dmp-by-consumer, section: "3.6", kinds: [transfer], from: [MSSL], to: [DMP], by: consumer, notify: [new]}
- {id: mssl-to-dmp-by-mssl, section: "3.6", kinds: [transfer], from: [MSSL], to: [DMP], by: MSSL, notify: [new]}
- {id: nmpr-to-mssl-retailer-initiated-by-consumer, section: "3.6", kinds: [transfer], from: [NMPR], to: [MSSL], initiated: [supplier], by: consumer, notify: [current]}
- {id: nmpr-to-mssl-retailer-initiated-by-mssl, section: "3.6", kinds: [transfer], from: [NMPR], to: [MSSL], initiated: [supplier], by: MSSL, notify: [current]}
- {id: nmpr-to-mssl-consumer-initiated-by-consumer, section: "3.6", kinds: [transfer], from: [NMPR], to: [MSSL], initiated: [consumer], by: consumer, notify: [current*]}
- {id: nmpr-to-mssl-consumer-initiated-by-mssl, section: "3.6", kinds: [transfer], from: [NMPR], to: [MSSL], initiated: [consumer], by: MSSL, notify: [current*]}
- {id: nmpr-to-nmpr-by-consumer, section: "3.6", kinds: [transfer], from: [NMPR], to: [NMPR], by: consumer, notify: [current*, new]}
- {id: nmpr-to-nmpr-by-mssl, section: "3.6", kinds: [transfer], from: [NMPR], to: [NMPR], by: MSSL, notify: [current*, new]}
- {id: nmpr-to-mpr-by-consumer, section: "3.6", kinds: [transfer], from: [NMPR], to: [MPR], by: consumer, notify: [current*, new]}
- {id: nmpr-to-mpr-by-mssl, section: "3.6", kinds: [transfer], from: [NMPR], to: [MPR], by: MSSL, notify: [current*, new]}
- {id: nmpr-to-dmp-by-consumer, section: "3.6", kinds: [transfer], from: [NMPR], to: [DMP], by: consumer, notify: [current*, new]}
- {id: nmpr-to-dmp-by-mssl, section: "3.6", kinds: [transfer], from: [NMPR], to: [DMP], by: MSSL, notify: [current*, new]}
- {id: mpr-to-mssl-retailer-initiated-by-consumer, section: "3.6", kinds: [transfer], from: [MPR], to: [MSSL], initiated: [supplier], by: consumer, notify: [current]}
- {id: mpr-to-mssl-retailer-initiated-by-mssl, section: "3.6", kinds: [transfer], from: [MPR], to: [MSSL], initiated: [supplier], by: MSSL, notify: [current]}
- {id: mpr-to-mssl-consumer-initiated-by-consumer, section: "3.6", kinds: [transfer], from: [MPR], to: [MSSL], initiated: [consumer], by: consumer, notify: [current*]}
- {id: mpr-to-mssl-consumer-initiated-by-mssl, section: "3.6", kinds: [transfer], from: [MPR], to: [MSSL], initiated: [consumer], by: MSSL, notify: [current*]}
- {id: mpr-to-nmpr-by-consumer, section: "3.6", kinds: [transfer], from: [MPR], to: [NMPR], by: consumer, notify: [current*, new]}
- {id: mpr-to-nmpr-by-mssl, section: "3.6", kinds: [transfer], from: [MPR], to: [NMPR], by: MSSL, notify: [current*, new]}
- {id: mpr-to-mpr-by-consumer, section: "3.6", kinds: [transfer], from: [MPR], to: [MPR], by: consumer, notify: [current*, new]}
- {id: mpr-to-mpr-by-mssl, section: "3.6", kinds: [transfer], from: [MPR], to: [MPR], by: MSSL, notify: [current*, new]}
- {id: mpr-to-dmp-by-consumer, section: "3.6", kinds: [transfer], from: [MPR], to: [DMP], by: consumer, notify: [current*, new]}
- {id: mpr-to-dmp-by-mssl, section: "3.6", kinds: [transfer], from: [MPR], to: [DMP], by: MSSL, notify: [current*, new]}
- {id: dmp-to-mssl-by-mssl, section: "3.6", kinds: [transfer], from: [DMP], to: [MSSL], by: MSSL, notify: [current]}
- {id: dmp-to-nmpr-by-mssl, section: "3.6", kinds: [transfer], from: [DMP], to: [NMPR], by: MSSL, notify: [current*, new]}
- {id: dmp-to-mpr-by-mssl, section: "3.6", kinds: [transfer], from: [DMP], to: [MPR], by: MSSL, notify: [current*, new]}
- {id: ebs-to-mpr-by-consumer, section: "3.6", kinds: [non-market-transfer], from: [EBS], to: [MPR], by: consumer, notify: [new]}
- {id: ebs-to-mpr-by-mssl, section: "3.6", kinds: [non-market-transfer], from: [EBS], to: [MPR], by: MSSL, notify: [new]}
- {id: ebs-to-nmpr-by-consumer, section: "3.6", kinds: [non-market-transfer], from: [EBS], to: [NMPR], by: consumer, notify: [new]}
- {id: ebs-to-nmpr-by-mssl, section: "3.6", kinds: [non-market-transfer], from: [EBS], to: [NMPR], by: MSSL, notify: [new]}
- {id: mpr-to-ebs-by-consumer, section: "3.6", kinds: [transfer], from: [MPR], to: [EBS], by: consumer, notify: [current]}
- {id: mpr-to-ebs-by-mssl, section: "3.6", kinds: [transfer], from: [MPR], to: [EBS], by: MSSL, notify: [current]}
- {id: nmpr-to-ebs-by-consumer, section: "3.6", kinds: [transfer], from: [NMPR], to: [EBS], by: consumer, notify: [current]}
- {id: nmpr-to-ebs-by-mssl, section: "3.6", kinds: [transfer], from: [NMPR], to: [EBS], by: MSSL, notify: [current]}

# Closures, cancelled by the consumer or the MSSL
- {id: closure-nmpr-retailer-initiated-by-consumer, section: "3.6", kinds: [account-closure], from: [NMPR], initiated: [supplier], by: consumer, notify: [current]}
- {id: closure-nmpr-retailer-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [NMPR], initiated: [supplier], by: MSSL, notify: [current]}
- {id: closure-mpr-retailer-initiated-by-consumer, section: "3.6", kinds: [account-closure], from: [MPR], initiated: [supplier], by: consumer, notify: [current]}
- {id: closure-mpr-retailer-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [MPR], initiated: [supplier], by: MSSL, notify: [current]}
- {id: closure-dmp-emc-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [DMP], initiated: [supplier], by: MSSL, notify: [current]}
- {id: closure-nmpr-mssl-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [NMPR], initiated: [MSSL], by: MSSL, notify: [current*]}
- {id: closure-mpr-mssl-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [MPR], initiated: [MSSL], by: MSSL, notify: [current*]}
- {id: closure-dmp-mssl-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [DMP], initiated: [MSSL], by: MSSL, notify: [current*]}
- {id: closure-nmpr-consumer-initiated-by-consumer, section: "3.6", kinds: [account-closure], from: [NMPR], initiated: [consumer], by: consumer, notify: [current*]}
- {id: closure-nmpr-consumer-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [NMPR], initiated: [consumer], by: MSSL, notify: [current*]}
- {id: closure-mpr-consumer-initiated-by-consumer, section: "3.6", kinds: [account-closure], from: [MPR], initiated: [consumer], by: consumer, notify: [current*]}
- {id: closure-mpr-consumer-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [MPR], initiated: [consumer], by: MSSL, notify: [current*]}
- {id: closure-dmp-consumer-initiated-by-mssl, section: "3.6", kinds: [account-closure], from: [DMP], initiated: [DMP, consumer], by: MSSL, notify: [current*]}

# Disconnections, cancelled by the consumer or the MSSL
- {id: involuntary-nmpr-mssl-initiated-by-mssl, section: "3.6", kinds: [involuntary-disconnection], from: [NMPR], initiated: [MSSL], by: MSSL, notify: [current*]}
- {id: involuntary-mpr-mssl-initiated-by-mssl, section: "3.6", kinds: [involuntary-disconnection], from: [MPR], initiated: [MSSL], by: MSSL, notify: [current*]}
- {id: involuntary-dmp-mssl-initiated-by-mssl, section: "3.6", kinds: [involuntary-disconnection], from: [DMP], initiated: [MSSL], by: MSSL, notify: [current*]}
- {id: disconnection-nmpr-retailer-initiated-by-consumer, section: "3.6", kinds: [voluntary-disconnection], from: [NMPR], initiated: [supplier], by: consumer, notify: [current]}
- {id: disconnection-nmpr-retailer-initiated-by-mssl, section: "3.6", kinds: [voluntary-disconnection], from: [NMPR], initiated: [supplier], by: MSSL, notify: [current]}
- {id: disconnection-mpr-retailer-initiated-by-consumer, section: "3.6", kinds: [voluntary-disconnection], from: [MPR], initiated: [supplier], by: consumer, notify: [current]}
- {id: disconnection-mpr-retailer-initiated-by-mssl, section: "3.6", kinds: [voluntary-disconnection], from: [MPR], initiated: [supplier], by: MSSL, notify: [current]}
- {id: disconnection-dmp-emc-initiated-by-mssl, section: "3.6", kinds: [voluntary-disconnection], from: [DMP], initiated: [supplier], by: MSSL, notify: [current]}
- {id: disconnection-nmpr-consumer-initiated-by-consumer, section: "3.6", kinds: [voluntary-disconnection], from: [NMPR], initiated: [consumer], by: consumer, notify: [current*]}
- {id: disconnection-nmpr-consumer-initiated-by-mssl, section: "3.6", kinds: [voluntary-disconnection], from: [NMPR], initiated: [consumer], by: MSSL, notify: [current*], reading: unlisted-termination}
- {id: disconnection-mpr-consumer-initiated-by-consumer, section: "3.6", kinds: [voluntary-disconnection], from: [MPR], initiated: [consumer], by: consumer, notify: [current*]}
- {id: disconnection-mpr-consumer-initiated-by-mssl, section: "3.6", kinds: [voluntary-disconnection], from: [MPR], initiated: [consumer], by: MSSL, notify: [current*]}
- {id: disconnection-dmp-consumer-initiated-by-mssl, section: "3.6", kinds: [voluntary-disconnection], from: [DMP], initiated: [DMP, consumer], by: MSSL, notify: [current*]}

# Demand response
- {id: registration-dra-by-sender, section: "9.3.2", kinds: [dr-registration], to: [DRA], by: sender, notify: []}
- {id: registration-ddra-by-sender, section: "9.3.2", kinds: [dr-registration], to: [DDRA], by: sender, notify: []}
- {id: dra-to-dra-by-sender, section: "9.3.2", kinds: [dr-transfer], from: [DRA], to: [DRA], by: sender, notify: [current*]}
- {id: dra-to-ddra-by-sender, section: "9.3.2", kinds: [dr-transfer], from: [DRA], to: [DDRA], by: sender, notify: [current*]}
- {id: ddra-to-dra-by-sender, section: "9.3.2", kinds: [dr-transfer], from: [DDRA], to: [DRA], by: sender, notify: [current]}
- {id: load-transfer-by-sender, section: "9.3.2", kinds: [load-transfer], by: sender, notify: []}
- {id: deregistration-dra-by-sender, section: "9.3.2", kinds: [dr-deregistration], from: [DRA], by: sender, notify: []}
- {id: deregistration-ddra-by-sender, section: "9.3.2", kinds: [dr-deregistration], from: [DDRA], by: sender, notify: []}
- {id: dr-transfer-by-objector, section: "9.3.1", kinds: [dr-transfer], by: objector, notify: [new]}

# In any other case, the MSSL tells whoever sent the request or had its Change Pending
- {id: unlisted-termination, section: "3.6", notify: [sender, current*], reading: unlisted-termination}
