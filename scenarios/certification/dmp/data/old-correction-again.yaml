title: The first of two corrections is delivered again
roles: [plant]
obligation: Send nothing more for a message that is delivered twice
section: "2.2.1"
steps:
  - advance: +5d   # to days that no earlier case has corrected
  - {include: ../../_shared/old-correction-again.yaml, with: {party: plant, consumer: plant, adjusted: Adjusted Usage Data}}
