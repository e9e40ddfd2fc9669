title: An invoice, and usage that has since been corrected, are delivered again
roles: [plant]
obligation: Send nothing more for a message that is delivered twice
section: "2.2.1"
steps:
  - advance: +4d   # to days that no earlier case has corrected
  - {include: ../../_shared/delivered-again.yaml, with: {party: plant, consumer: plant, adjusted: Adjusted Usage Data}}
