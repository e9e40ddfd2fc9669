# The XML documents that travel inside an Invoice Data message, in the form of messages.yaml.
# An aggregator's invoice (section 9.5.1) is a retailer's, and a direct aggregator's (section 9.5.2) is a
# customer's with no SupportingInformation. They have no XML declaration, which could not follow the white
# space that opens Data.

- id: RetailerInvoiceContent
  section: "6.2.1, 9.5.1"
  meaning: An invoice for a retailer or an aggregator.
  root: RetailerInvoiceContent
  declaration: false
  limit_megabytes: 64
  elements: [TaxStatement, InvoiceNumber, InvoiceIssueDate, Consumer*, RetailerAccountNumber, RetailerName,
    RetailerAddress*, BalanceBF, AccountTransaction*, OutstandingBalance, StartBillingDate, EndBillingDate,
    FinalBill, Charge*, TotalConsumerCharges, RetailerTotalPayable, OverallCurrentChargesExclusiveofGST,
    OverallCurrentCharges, OverallAmountPayable, OverallGSTApplicableAmount, OverallGSTAmountPayable,
    OverallGSTInfo1, OverallGSTInfo2, SupportingInformation*, PaymentDueDate, SecurityDeposit*, Provider*,
    ProviderTelephoneNumber, MSSLCOREGNumber, MSSLGSTNumber]
  fields: &parts
    Consumer: {elements: [CustomerAccountNumber, StartBillingDate, EndBillingDate, FinalBill, Charge*,
      TotalAmountPayable, TotalGSTApplicableAmount, TotalGSTAmountPayable, SupportingInformation*]}
    Charge: {elements: [ChargeDescription, Breakdown*, ChargeTotal]}
    Breakdown: {elements: [Description, Usage, Rate, Total]}
    SupportingInformation: {elements: [InfoDescription, InfoDetail]}
    AccountTransaction: {elements: [AccTransDescription, AccTransDate, AccTransAmount]}
    SecurityDeposit: {elements: [SecurityDepositType, SecurityDepositAmount]}
    Provider: {elements: [Name, Address*, Email]}
    Address: &address {elements: [Address1, Address2, Address3]}
    RetailerAddress: *address
    ConsumerAddress: *address

- id: CustomerInvoiceContent
  section: "6.2.2, 9.5.2"
  meaning: An invoice for a consumer that buys wholesale, or that is its own aggregator.
  root: CustomerInvoiceContent
  declaration: false
  limit_megabytes: 64
  elements: [TaxStatement, InvoiceNumber, InvoiceIssueDate, CustomerAccountNumber, ConsumerName,
    ConsumerAddress*, BalanceBF, AccountTransaction*, OutstandingBalance, StartBillingDate, EndBillingDate,
    FinalBill, Charge*, TotalCurrentCharges, TotalAmountPayable, TotalGSTApplicableAmount,
    TotalGSTAmountPayable, SupportingInformation*, PaymentDueDate, SecurityDeposit*, Provider*,
    ProviderTelephoneNumber, MSSLCOREGNumber, MSSLGSTNumber]
  fields: *parts
