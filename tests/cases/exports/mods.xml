<?xml version="1.0" encoding="UTF-8"?>
<modsCollection xmlns="http://www.loc.gov/mods/v3">
<mods>
  <titleInfo type="translated"><title>Ein kalter Laser</title></titleInfo>
  <titleInfo><nonSort>A </nonSort><title>fibre laser cooled to 77 K</title></titleInfo>
  <name type="personal"><namePart type="given">Zoë</namePart><namePart type="family">Müller</namePart>
    <role><roleTerm type="code">aut</roleTerm></role></name>
  <name type="personal"><namePart>Aoki, Ken</namePart><namePart type="date">1970-</namePart></name>
  <name type="personal"><namePart>Lind, Mats</namePart><role><roleTerm>Thesis advisor</roleTerm></role></name>
  <abstract>An invented record: it emits 2 W at 1.55 µm.</abstract>
  <subject><topic>fibre lasers</topic></subject>
  <subject><topic>cryogenics</topic></subject>
  <relatedItem type="references"><titleInfo><title>Another paper</title></titleInfo>
    <identifier type="doi">10.5555/other</identifier></relatedItem>
  <relatedItem type="host"><titleInfo><title>Invented Letters</title></titleInfo>
    <identifier type="doi">10.5555/journal</identifier>
    <part><detail type="volume"><number>12</number></detail><date>2020-03</date>
      <extent unit="pages"><start>1</start><end>5</end></extent></part></relatedItem>
  <identifier type="doi" invalid="yes">10.5555/wrong</identifier>
  <identifier type="doi">10.5555/one</identifier>
</mods>
<mods>
  <titleInfo><title>Thin films on glass</title></titleInfo>
  <originInfo><dateIssued>c1999</dateIssued></originInfo>
  <abstract>An invented record: the films are 40 nm thick.</abstract>
</mods>
</modsCollection>
