# The rows of rules/ that no scenario reaches, and why. `ebtsim run --coverage` reads this.
- id: "validations:message-size"
  why: It takes a body of megabytes, which has no place in a scenario. The tests of the wire format send one.
- id: "conflicts:meter-change-after-meter-change:earlier"
  why: Every meter option change takes the same time, so a second one can never come before the first.
