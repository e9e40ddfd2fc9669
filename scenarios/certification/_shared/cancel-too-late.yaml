# Follows a request named `request`. Its last business day is too late under either value of cancel-window.
steps:
  - advance: request.action_date-1bd 10:00
  - send: Termination Notification
    from: $party
    about: request
    prompt: The consumer has had second thoughts. It is late, but let the MSSL decide. Ask to cancel ${request.id}
  - {expect: Validation Acknowledgement, to: $party, with: {Result: fail}}
  - advance: request.action_date
