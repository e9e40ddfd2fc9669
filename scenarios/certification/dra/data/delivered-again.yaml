title: An invoice, and usage that has since been corrected, are delivered again
roles: [flex]
obligation: Send nothing more for a message that is delivered twice
section: "2.2.1"
steps:
  - include: ../../_shared/delivered-again.yaml
    with: {party: flex, consumer: mill, adjusted: MDA Adjusted Usage Data}
