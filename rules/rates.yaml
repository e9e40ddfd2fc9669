# What each charge costs, and from when. A row is in force from its `from` until the next row `of` the same
# rate begins. A row with no `from` has always been in force.
#
# The Market Participant User Manual gives no figures. Those marked illustrative are of the right size for
# low tension, in SGD before GST, and are nobody's tariff. To use real ones, add dated rows with `--rules`.

- {id: gst, of: gst, value: "0.07", illustrative: false, section: "6.2"}
- {id: gst-2023, of: gst, from: 2023-01-01, value: "0.08", illustrative: false, section: "6.2"}
- {id: gst-2024, of: gst, from: 2024-01-01, value: "0.09", illustrative: false, section: "6.2"}

# Metered energy times the loss factor is the adjusted energy. Homes and shops are at 230 V, plants at 22 kV.
- {id: loss-factor-home, of: loss-factor-home, value: "1.016957", illustrative: true, section: "6.3"}
- {id: loss-factor-shop, of: loss-factor-shop, value: "1.016957", illustrative: true, section: "6.3"}
- {id: loss-factor-plant, of: loss-factor-plant, value: "1.003404", illustrative: true, section: "6.3"}

- {id: transmission-peak, of: transmission-peak, value: "0.0610", illustrative: true, section: "6.2"}
- {id: transmission-off-peak, of: transmission-off-peak, value: "0.0478", illustrative: true, section: "6.2"}
- {id: market-development, of: market-development, value: "0.0019", illustrative: true, section: "6.2"}
- {id: meter-reading, of: meter-reading, value: "2.18", illustrative: true, section: "6.2"}
- {id: settlement-uplift, of: settlement-uplift, value: "0.001471", illustrative: true, section: "6.2.1"}

- {id: drs-billing, of: drs-billing, value: "12.00", illustrative: true, section: "9.5"}
- {id: drs-basic-services, of: drs-basic-services, value: "8.50", illustrative: true, section: "9.5"}
