# The MSSL terminates the request named `id`, and tells both sides.
steps:
  - {act: terminate, by: MSSL, transaction: $id}
  - {expect: Transaction Terminated Notification, to: $rival, about: $id}
  - {expect: Transaction Terminated Notification, to: $party, about: $id}
  - {send: Termination Transaction Acknowledgement, from: $party, about: $id}
