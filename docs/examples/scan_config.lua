-- What the administrator of a scanning station writes. The first route whose condition holds takes the document.
return {
  routes = {
    {
      name = "large",
      when = "!(~FRO::PagesCount~ < 50)",
      to = "/archive/large/~PCF::FileName~",
    },
    {
      name = "reports",
      when = '("~IMA::FromName~" = "Jürgen" | "~IMA::FromName~" = "Jane") & "~IMA::Subject~" = "report"',
      to = "/reports/~STF::%Y~-~STF::%m~/~IMA::FromName~_~STF::Counter:03~.pdf",
    },
    {
      name = "invoices",
      when = '"~ACC::%Type%~" = "invoice" & units(default("~ACC::%Amount%~", "0"), 0) >= 1000',
      to = "/invoices/approval/~PCF::FileName~",
    },
    {
      name = "overdue",
      when = 'contains(fold("~IMA::Subject~"), "reminder") & days_between(date("~ACC::%Due%~"), "~FRO::Today~") > 30',
      to = "/invoices/overdue/~PCF::FileName~",
    },
    {
      name = "a to d",
      when = '("~PCF::FileName~" >="a") & ("~PCF::FileName~" < "e")',
      to = "/cabinet/a-d/~PCF::FileName~",
    },
    {
      name = "a mistake",
      when = '~FRO::PagesCount~ > 1 && "~SYS.ERROR::OCR~" == ""',
      to = "/never",
    },
    {
      name = "the rest",
      when = "YES",
      to = "/inbox/~IMA::FromName~/~STF::Counter:03~_~PCF::FileName~",
    },
  },
}
