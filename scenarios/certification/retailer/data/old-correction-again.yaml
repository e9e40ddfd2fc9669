title: The first of two corrections is delivered again
roles: {alpha: [MPR, NMPR]}
obligation: Send nothing more for a message that is delivered twice
section: "2.2.1"
steps:
  - {include: ../../_shared/old-correction-again.yaml, with: {party: alpha, consumer: gym, adjusted: Adjusted Usage Data}}
