<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
  xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"><ListRecords>
<record>
  <header><identifier>oai:example.org:1</identifier><datestamp>2024-01-01</datestamp></header>
  <metadata><oai_dc:dc>
    <dc:title>A fibre laser cooled to 77 K</dc:title>
    <dc:creator>Müller, Zoë</dc:creator><dc:creator>Aoki, Ken</dc:creator>
    <dc:subject>fibre lasers</dc:subject><dc:subject>cryogenics</dc:subject>
    <dc:description>An invented record: it emits 2 W at 1.55 µm.</dc:description>
    <dc:date>2020-03-01</dc:date><dc:date>2024-01-01</dc:date>
    <dc:source>Invented Letters</dc:source>
    <dc:identifier>https://doi.org/10.5555/one</dc:identifier>
  </oai_dc:dc></metadata>
</record>
<record><header status="deleted"><identifier>oai:example.org:9</identifier></header></record>
<record>
  <header><identifier>oai:example.org:2</identifier></header>
  <metadata><oai_dc:dc>
    <dc:title>Thin films on glass</dc:title>
    <dc:description>An invented record: the films are 40 nm thick.</dc:description>
    <dc:date>1999</dc:date>
  </oai_dc:dc></metadata>
</record>
</ListRecords></OAI-PMH>
