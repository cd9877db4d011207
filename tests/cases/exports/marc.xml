<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record>
  <leader>00000nab a2200000 a 4500</leader>
  <controlfield tag="001">1</controlfield>
  <controlfield tag="003">XX</controlfield>
  <controlfield tag="008">240101s2020    xx</controlfield>
  <datafield tag="024" ind1="7" ind2=" "><subfield code="a">10.5555/one</subfield><subfield code="2">doi</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Müller, Zoë,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">A fibre laser cooled to 77 K /</subfield><subfield code="c">Zoë Müller and Ken Aoki.</subfield></datafield>
  <datafield tag="520" ind1="3" ind2=" "><subfield code="a">An invented record: it emits 2 W at 1.55 µm.</subfield></datafield>
  <datafield tag="653" ind1=" " ind2=" "><subfield code="a">fibre lasers</subfield><subfield code="a">cryogenics</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Aoki, Ken.</subfield></datafield>
  <datafield tag="773" ind1="0" ind2=" "><subfield code="t">Invented Letters.</subfield><subfield code="g">Vol. 12, p. 45-51</subfield></datafield>
</record>
<record>
  <leader>00000nab a2200000 a 4500</leader>
  <controlfield tag="001">2</controlfield>
  <controlfield tag="003">XX</controlfield>
  <controlfield tag="008">240101s1999    xx</controlfield>
  <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Thin films on glass.</subfield></datafield>
  <datafield tag="520" ind1=" " ind2=" "><subfield code="a">An invented record: the films are 40 nm thick.</subfield></datafield>
</record>
</collection>
