# Sections 6.5, 6.7, 6.9 and 9.4.13.
title: Corrected readings go to all who had them, under each one's name for the file
tags: [data]
steps:
  - {act: correct-usage, account: $consumer, factor: "1.1"}
  - {expect: $type, to: alpha, as: file}
  - {expect: MDA Adjusted Usage Data, to: $aggregator, if: $aggregator}
  - {expect: MDA Adjusted Usage Data, absent: true}
  - {expect: Adjusted Usage Data, to: emc, contains: ADJUSTMENT SUMMARY START}
  - {send: Transaction Acknowledgement, from: alpha, about: file}
  - check: {transaction: file, state: completed}
examples:
  - {name: AMI, consumer: bakery, type: Adjusted Usage Data}
  - {name: SRLP, consumer: flat, type: Adjusted SRLP Usage Data}
  - {name: in demand response, consumer: mill, type: Adjusted Usage Data, aggregator: flex}
