<?xml version="1.0" encoding="UTF-8"?>
<PubmedArticleSet>
<PubmedArticle>
  <MedlineCitation>
    <PMID>1</PMID>
    <Article>
      <Journal>
        <JournalIssue><Volume>12</Volume><PubDate><Year>2020</Year></PubDate></JournalIssue>
        <Title>Invented Letters</Title>
      </Journal>
      <ArticleTitle>A <i>fibre</i> laser cooled to 77 K</ArticleTitle>
      <Abstract><AbstractText>An invented record: it emits 2 W at 1.55 µm.</AbstractText></Abstract>
      <AuthorList>
        <Author><LastName>Müller</LastName><ForeName>Zoë</ForeName></Author>
        <Author><LastName>Aoki</LastName><ForeName>Ken</ForeName></Author>
      </AuthorList>
    </Article>
    <KeywordList><Keyword>fibre lasers</Keyword><Keyword>cryogenics</Keyword></KeywordList>
  </MedlineCitation>
  <PubmedData>
    <ReferenceList><Reference>
      <Citation>Another paper</Citation>
      <ArticleIdList><ArticleId IdType="doi">10.5555/cited</ArticleId></ArticleIdList>
    </Reference></ReferenceList>
    <ArticleIdList><ArticleId IdType="doi">10.5555/one</ArticleId></ArticleIdList>
  </PubmedData>
</PubmedArticle>
<PubmedArticle>
  <MedlineCitation>
    <PMID>2</PMID>
    <Article>
      <Journal>
        <JournalIssue><PubDate><MedlineDate>1999 Dec-2000 Jan</MedlineDate></PubDate></JournalIssue>
      </Journal>
      <ArticleTitle>Thin films on glass</ArticleTitle>
      <Abstract><AbstractText>An invented record: the films are 40 nm thick.</AbstractText></Abstract>
    </Article>
  </MedlineCitation>
</PubmedArticle>
</PubmedArticleSet>
