<?xml version="1.0" encoding="UTF-8"?>
<xml><records>
<record>
  <rec-number>1</rec-number>
  <ref-type name="Journal Article">17</ref-type>
  <contributors><authors><author>Müller, Zoë</author><author>Aoki, Ken</author></authors></contributors>
  <titles>
    <title><style face="normal">A fibre </style><style face="italic">laser cooled to 77 K</style></title>
    <secondary-title>Invented Letters</secondary-title>
  </titles>
  <volume>12</volume>
  <keywords><keyword>fibre lasers</keyword><keyword>cryogenics</keyword></keywords>
  <dates><year>2020</year></dates>
  <abstract>An invented record: it emits 2 W at 1.55 µm.</abstract>
  <electronic-resource-num>10.5555/one</electronic-resource-num>
</record>
<record>
  <rec-number>2</rec-number>
  <titles><title>Thin films on glass</title></titles>
  <dates><year>1999</year></dates>
  <abstract>An invented record: the films are 40 nm thick.</abstract>
</record>
</records></xml>
