<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
<responseDate>2024-01-02T00:00:00Z</responseDate>
<ListRecords>
<record><header><identifier>oai:arXiv.org:2003.99991</identifier><datestamp>2024-01-02</datestamp></header>
<metadata><arXiv xmlns="http://arxiv.org/OAI/arXiv/"><id>2003.99991</id><created>2023-05-01</created>
<authors><author><keyname>Müller</keyname><forenames>Zoë</forenames><affiliation>Invented University</affiliation></author>
<author><keyname>Aoki</keyname><forenames>Ken</forenames></author></authors>
<title>A fibre laser cooled
  to 77 K</title><categories>physics.optics quant-ph</categories><comments>4 pages</comments>
<journal-ref>Invented Letters</journal-ref><doi>10.5555/one</doi>
<abstract>  An invented record: it emits 2 W at 1.55 µm.
</abstract></arXiv></metadata></record>
<record><header><identifier>oai:arXiv.org:cond-mat/0001999</identifier></header>
<metadata><arXivRaw xmlns="http://arxiv.org/OAI/arXivRaw/"><id>cond-mat/0001999</id>
<version version="v1"><date>Fri, 31 Dec 1999 20:00:00 GMT</date></version>
<version version="v2"><date>Mon, 1 Jan 2001 20:00:00 GMT</date></version>
<title>Thin films on glass</title><authors/>
<abstract>An invented record: the films are 40 nm thick.</abstract></arXivRaw></metadata></record>
<resumptionToken>next</resumptionToken>
</ListRecords>
</OAI-PMH>
