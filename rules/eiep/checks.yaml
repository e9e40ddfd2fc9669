# Every rule of `ebtsim eiep check`. A rule holds for the protocols that it has a clause for, and the
# clause "table" stands for the table of the record in question.
#   once: one finding stands for all in a file, since a spreadsheet does the same to every row
#   loses: a conversion would lose part of the file, so `convert` refuses

# The file as a whole
syntax:
  severity: error
  loses: true
  holds: The file is well-formed CSV or JSON.
  clauses: {EIEP8: section 2.2.1, EIEP12: specification 1(a), EIEP14A: specifications 1 and 2(c)}
bare-quote:
  severity: error
  holds: A field that has a quote is in quotes, and the quote is doubled, as RFC 4180 requires.
  clauses: {EIEP14A: specification 2(c)}
stray-quote:
  severity: warning
  holds: A quote stands only around a whole field, or doubled inside one. Recipients read others differently.
  clauses: {EIEP8: section 2.2.1, EIEP12: specification 1(a)}
line-break:
  severity: warning
  holds: No field holds a line break or another control character, which would split or spoil its record.
  clauses: {EIEP8: section 2.2.1, EIEP12: specification 1(a)}
delimiter:
  severity: warning
  holds: Commas separate the fields, with no `sep=` line.
  clauses: {EIEP8: section 2.2.1, EIEP12: specification 1(a), EIEP14A: specification 1(a)}
byte-order-mark:
  severity: warning
  holds: No byte order mark or UTF-16 hides the header from a recipient.
  clauses: {EIEP8: section 3, EIEP12: specification 1(d), EIEP14A: specification 2(a)}
encoding:
  severity: warning
  holds: The file is UTF-8, not Windows-1252.
  clauses: {EIEP14A: specification 2(a)}
blank-row:
  severity: warning
  once: true
  holds: No row is blank.
  clauses: {EIEP8: section 3, EIEP12: specification 1(d), EIEP14A: specification 4(a)}
file-name:
  severity: error
  holds: The name has the protocol's parts, and the header's run date and UUID.
  clauses: {EIEP12: specification 1(e), EIEP14A: specification 4(b)}
file-name-party:
  severity: warning
  holds: The name has the header's sender and recipient.
  clauses: {EIEP12: specification 1(e), EIEP14A: specification 4(b)}
working-name:
  severity: warning
  holds: A `.txt` file has the protocol's name, and a JSON file with that name ends in `.TXT`.
  clauses: {EIEP12: specification 1(e), EIEP14A: specification 4(b)}
version:
  severity: warning
  holds: The version is one that the layout is known to fit.
  clauses: {EIEP12: business requirement 10, EIEP14A: table}

# Records
record-type:
  severity: error
  loses: true
  holds: Each record is of a type that the protocol has.
  clauses: {EIEP8: section 3, EIEP12: specification 1(d), EIEP14A: specification 4(a)}
record-order:
  severity: error
  loses: true
  holds: One header comes first, and each record comes after the one that contains it.
  clauses: {EIEP8: section 3, EIEP12: specifications 1(c) and 1(d), EIEP14A: specifications 4(a) and 5}
record-apart:
  severity: warning
  holds: Records of another kind do not come between a record and the one that contains it.
  clauses: {EIEP14A: specification 5}
record-missing:
  severity: error
  holds: A file has details, a retailer has customer groups, a group has plans, and a plan has tariffs.
  clauses: {EIEP8: section 3, EIEP12: specification 1(c), EIEP14A: business requirement 7}
record-count:
  severity: error
  holds: The header's count is right.
  clauses: &all {EIEP8: table, EIEP12: table, EIEP14A: table}
extra-field:
  severity: error
  loses: true
  holds: A record has no field or key beyond its layout, and none twice.
  clauses: *all
trailing-commas:
  severity: warning
  once: true
  holds: No empty fields follow a record's last.
  clauses: *all
short-record:
  severity: warning
  holds: Empty fields at a record's end are still written.
  clauses: *all
json-shape:
  severity: error
  loses: true
  holds: Each JSON value is something that its field can hold.
  clauses: *all
json-type:
  severity: warning
  holds: In JSON, numbers are numbers, text is text and lists are lists.
  clauses: *all

# Fields
mandatory:
  severity: error
  holds: Mandatory fields are filled.
  clauses: *all
length:
  severity: error
  holds: Text fits its field.
  clauses: *all
number:
  severity: error
  holds: A number is plain, and within its digits and its range.
  clauses: *all
code:
  severity: error
  holds: A code is in its list.
  clauses: *all
date:
  severity: error
  holds: A date or a time is real, and in the protocol's format.
  clauses: *all
spreadsheet-date:
  severity: warning
  once: true
  holds: A date or a time has not lost a leading zero, or gained seconds.
  clauses: *all
spaces:
  severity: warning
  once: true
  holds: No spaces surround a value.
  clauses: *all
formula:
  severity: warning
  holds: No text that `convert` writes to CSV would run as a formula in a spreadsheet.
  clauses: *all
character-set:
  severity: warning
  holds: Text is printable US-ASCII. The parties may agree on more, such as macrons.
  clauses: {EIEP14A: specification 2(a)}
icp:
  severity: error
  holds: An ICP has 15 characters, of which the last three are its checksum.
  clauses: {EIEP8: table}
uuid:
  severity: error
  holds: The file's identifier is a UUID.
  clauses: &fourteen {EIEP14A: table}
register-pair:
  severity: error
  holds: A register is a content code and 0 to 24 hours, such as `UN-24`.
  clauses: *fourteen
identifier:
  severity: error
  holds: An identifier has only letters, digits and underscores.
  clauses: *fourteen
identifier-length:
  severity: warning
  holds: An identifier has at most 20 characters. The protocol's own examples have more.
  clauses: *fourteen

# Between fields and records
duplicate-identifier:
  severity: error
  holds: A retailer defines each identifier and each plan's code once.
  clauses: *fourteen
reference:
  severity: error
  holds: Each reference is to a record of the same retailer.
  clauses: *fourteen
period:
  severity: error
  holds: A period does not end before it starts, and a schedule does not span midnight.
  clauses: {EIEP12: table, EIEP14A: table}
overlap:
  severity: error
  holds: One charge has one price on any day.
  clauses: {EIEP12: table, EIEP14A: business requirement 7(j)}

# EIEP8
premise-missing:
  severity: warning
  holds: An ICP with fixed charge or register details has a premise detail.
  clauses: {EIEP8: section 1.1.2}
premise-count:
  severity: warning
  holds: A premise's counts of meters and registers agree with the register details that are sent.
  clauses: {EIEP8: section 1.1.2}
repeated-detail:
  severity: warning
  holds: A premise, a fixed charge or a register's tariff is given once for a date.
  clauses: {EIEP8: table}

# EIEP12
flow-direction:
  severity: error
  holds: A price has a flow direction, unless its price category is priced by GXP.
  clauses: {EIEP12: business requirement 8}
fixed-methodology:
  severity: error
  holds: A fixed price has no pricing methodology.
  clauses: {EIEP12: table}
variable-methodology:
  severity: warning
  holds: A variable price has a pricing methodology.
  clauses: {EIEP12: table}
distributor:
  severity: warning
  once: true
  holds: The prices are those of the party on whose behalf the file is sent.
  clauses: {EIEP12: table}
open-ended:
  severity: warning
  holds: A price that a later one replaces has an end date.
  clauses: {EIEP12: table}

# EIEP14A
schedule-times:
  severity: error
  holds: A schedule for part of a day has both times, and one with times says how daylight saving applies.
  clauses: *fourteen
schedule-overlap:
  severity: warning
  holds: The schedules of one tariff type do not overlap.
  clauses: {EIEP14A: Schedule record}
fixed-register:
  severity: warning
  holds: A fixed charge names no register.
  clauses: *fourteen
region-missing:
  severity: warning
  holds: A retailer has a tariff region.
  clauses: {EIEP14A: business requirement 7(f)}
attribute-code:
  severity: warning
  holds: An attribute's code is in the protocol's list, which is still growing.
  clauses: {EIEP14A: appendix A.1}
attribute-value:
  severity: error
  holds: An attribute has the date, or one of the values, that its code calls for.
  clauses: {EIEP14A: appendix A.1}
attribute-level:
  severity: warning
  holds: An attribute is used on a kind of record that the list gives for its code.
  clauses: {EIEP14A: appendix A.1}
close-date:
  severity: warning
  holds: A plan's close date is on or after its start, and before its end.
  clauses: *fourteen
plan-description:
  severity: warning
  holds: No two plans have the same description.
  clauses: *fourteen
tariff-identifier:
  severity: warning
  holds: A plan uses a tariff's identifier for one rate at a time.
  clauses: *fourteen
