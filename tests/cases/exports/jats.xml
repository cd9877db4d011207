<?xml version="1.0" encoding="UTF-8"?>
<pmc-articleset>
<article article-type="research-article"><front>
  <journal-meta><journal-id>Inv Lett</journal-id>
    <journal-title-group><journal-title>Invented Letters</journal-title></journal-title-group></journal-meta>
  <article-meta>
    <article-id pub-id-type="pmc">1</article-id><article-id pub-id-type="doi">10.5555/one</article-id>
    <title-group><article-title><italic>A fibre laser cooled to 77 K</italic><xref rid="n">*</xref></article-title></title-group>
    <contrib-group>
      <contrib contrib-type="author"><name><surname>Müller</surname><given-names>Zoë</given-names></name><xref rid="a">1</xref></contrib>
      <contrib contrib-type="author"><string-name>Ken Aoki</string-name></contrib>
      <contrib contrib-type="editor"><name><surname>Lind</surname><given-names>Mats</given-names></name></contrib>
      <aff id="a"><label>1</label>Invented University</aff>
    </contrib-group>
    <contrib-group content-type="editor"><contrib><string-name>Tomas Osei</string-name></contrib></contrib-group>
    <pub-date pub-type="epub"><year>2019</year></pub-date><pub-date pub-type="ppub"><year>2020</year></pub-date>
    <volume>12</volume><elocation-id>e5</elocation-id>
    <history><date date-type="received"><year>2018</year></date></history>
    <abstract abstract-type="teaser"><p>A cold laser.</p></abstract>
    <abstract><title>Abstract</title><p>An invented record:</p><p>it emits 2<xref rid="r">3</xref> W at 1.55 µm.</p></abstract>
    <kwd-group><title>Keywords</title><kwd>fibre lasers</kwd><kwd><italic>cryogenics</italic></kwd></kwd-group>
  </article-meta></front>
  <body><p>The full text.</p></body>
  <back><ref-list><ref><article-title>Another paper</article-title></ref></ref-list></back>
  <sub-article><front><article-meta><title-group><article-title>A review</article-title></title-group></article-meta></front>
    <sub-article><body/></sub-article></sub-article>
</article>
<article><front><article-meta>
  <title-group><article-title>Thin films on glass</article-title></title-group>
  <pub-date iso-8601-date="1999-01-01"/>
  <abstract><p>An invented record: the films are 40 nm thick.</p></abstract>
</article-meta></front></article>
</pmc-articleset>
