title: The first of two corrections is delivered again
roles: [flex]
obligation: Send nothing more for a message that is delivered twice
section: "2.2.1"
steps:
  - {include: ../../_shared/old-correction-again.yaml, with: {party: flex, consumer: mill, adjusted: MDA Adjusted Usage Data}}
