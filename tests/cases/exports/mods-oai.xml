<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:mods="http://www.loc.gov/mods/v3">
<ListRecords>
<record><header><identifier>oai:example.org:1</identifier></header><metadata><mods:mods>
  <mods:name><mods:role><mods:roleTerm>author</mods:roleTerm></mods:role><mods:namePart>Müller, Zoë</mods:namePart></mods:name>
  <mods:name><mods:namePart>Aoki, Ken</mods:namePart></mods:name>
  <mods:extension><mods:dateAccessioned>2023-01-01</mods:dateAccessioned></mods:extension>
  <mods:originInfo><mods:dateIssued>2020</mods:dateIssued></mods:originInfo>
  <mods:identifier type="uri">https://doi.org/10.5555/one</mods:identifier>
  <mods:abstract>An invented record: it emits 2 W at 1.55 µm.</mods:abstract>
  <mods:relatedItem type="host"><mods:titleInfo><mods:title>Invented Letters</mods:title></mods:titleInfo></mods:relatedItem>
  <mods:titleInfo><mods:title>A fibre laser cooled to 77 K</mods:title></mods:titleInfo>
</mods:mods></metadata></record>
<record><header status="deleted"><identifier>oai:example.org:9</identifier></header></record>
<record><header><identifier>oai:example.org:2</identifier></header><metadata><mets><dmdSec><mods:mods>
  <mods:titleInfo><mods:title>Thin films on glass</mods:title></mods:titleInfo>
  <mods:originInfo><mods:dateIssued>1999</mods:dateIssued></mods:originInfo>
  <mods:abstract>An invented record: the films are 40 nm thick.</mods:abstract>
</mods:mods></dmdSec></mets></metadata></record>
</ListRecords>
</OAI-PMH>
