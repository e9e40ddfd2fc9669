# The cut falls on the answer to the party's own request, on a file that it will have booked already, or on a Change
# Pending. No later message makes up for that one, so it finds a system that drops what is marked as redelivered.
# A system that is left without a receipt may send its request again, and the MSSL then rejects that copy.
steps:
  - {disrupt: cut-before-delivery, if: $before}
  - {disrupt: cut-before-receipt, if: $receipt}
  - {include: ask-to-gain.yaml, with: {id: gain, date: $lead}}
  - {disrupt: cut-after-delivery, if: $after}
  - {include: send-files.yaml, with: {consumer: $own}}
  - {disrupt: cut-before-delivery, if: $notice}
  - {include: hear-of-loss.yaml, with: {id: loss, date: $lead}}
  - {include: acknowledge-files.yaml, with: {consumer: $own}}
  - check: {consumer: $own, $holder: $party}
  - advance: loss.action_date
  - {include: complete-gain.yaml, with: {id: gain}}
  - {include: complete-loss.yaml, with: {id: loss}}
