# Finds a system that books a failed read as zero or as the read before, or that keeps only an account's first read.
title: Of three special reads, the second fails
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a special read, and acknowledge the reading
section: "3.8"
scope: [homes, srlp]
steps:
  - {include: _special-read.yaml, with: {remarks: Success}}
  - {include: _special-read.yaml, with: {remarks: Failure, locked_out: true}}
  - {include: _special-read.yaml, with: {remarks: Success}}
