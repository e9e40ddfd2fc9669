# Finds a system that acknowledges before it stores, or keeps its ids or the messages that it has seen only in memory.
title: The system is killed just after acknowledging, with requests pending
roles: [plant]
obligation: Carry on after a restart
section: "2.2.1"
scope: [disruption]
steps:
  - advance: +4d   # to days that no earlier case has corrected
  - {send: Temporary Disconnection Voluntary, from: plant, as: pause, with: {AccountNumber: plant}, require: {ActionDate: {on_or_after: +15bd}}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc, about: pause}
  - {send: Transaction Acknowledgement, from: emc, about: pause}
  - include: ../../_shared/send-files.yaml
    with: {party: plant, consumer: plant, invoiced: true, adjusted: Adjusted Usage Data}
  - include: ../../_shared/acknowledge-files.yaml
    with: {party: plant, consumer: plant, invoiced: true, adjusted: Adjusted Usage Data}
  - disrupt: restart
  - {repeat: Usage Data, to: plant, about: original}
  - check: {consumer: plant, status: active}
  - {send: Termination Notification, from: plant, about: pause}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: emc}
  - {send: Consumer History, from: plant, require: {IntendedRecipient: plant}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: History Data, to: plant, as: history}
  - {send: Transaction Acknowledgement, from: plant, about: history}
