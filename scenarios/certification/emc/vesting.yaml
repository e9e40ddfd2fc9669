# Reading vesting: the manual gives this data no layout.
title: Receive vesting contract data
roles: [emc]
obligation: Acknowledge vesting contract data
section: "3.7.4"
steps:
  - {act: send-vesting, data: "contract,quantity\nVC-1,120.5\n", compressed: $zipped, as: file}
  - {expect: Vesting Contract Data, to: emc, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: emc, about: file}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
