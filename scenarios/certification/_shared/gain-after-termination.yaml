# The old termination is delivered again. Finds a system that keeps the first date, or undoes by the account.
steps:
  - {include: ask-to-gain.yaml, with: {id: first, date: $lead}}
  - {include: terminate.yaml, with: {id: first}}
  - {include: ask-to-gain.yaml, with: {id: second, date: first.action_date+5bd}}
  - {repeat: Transaction Terminated Notification, to: $party, about: first}
  - advance: second.action_date
  - {include: complete-gain.yaml, with: {id: second}}
