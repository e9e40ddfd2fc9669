title: Close an account as early as possible, at another time of year
roles: {alpha: [MPR, NMPR]}
obligation: Leave public holidays out when counting business days
section: "3.2"
steps:
  - include: ../../_shared/earliest.yaml
    with: {party: alpha, when: next_holiday-1bd 10:00, type: Account Closure, consumer: gym, edge: earliest}
