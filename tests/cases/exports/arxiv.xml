<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:arxiv="http://arxiv.org/schemas/atom">
<title>An invented query</title>
<entry>
  <id>http://arxiv.org/abs/2003.99991v2</id>
  <updated>2022-01-01T00:00:00Z</updated>
  <published>2020-03-01T00:00:00Z</published>
  <title>A fibre laser
    cooled to 77 K</title>
  <summary>  An invented record: it emits 2 W at 1.55 µm.
  </summary>
  <author><name>Zoë Müller</name></author>
  <author><name>Ken Aoki</name></author>
  <arxiv:doi>10.5555/one</arxiv:doi>
  <arxiv:journal_ref>Invented Letters</arxiv:journal_ref>
  <category term="physics.optics"/>
</entry>
<entry>
  <id>http://arxiv.org/abs/cond-mat/9905999v1</id>
  <published>1999-05-01T00:00:00Z</published>
  <title>Thin films on glass</title>
  <summary>An invented record: the films are 40 nm thick.</summary>
</entry>
</feed>
