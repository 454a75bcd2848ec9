<?xml version="1.0"?>
<!DOCTYPE article [<!ENTITY outside SYSTEM "outside.txt">]>
<article xmlns:m="http://www.w3.org/1998/Math/MathML">
<front><journal-meta><journal-title>Made-up Letters</journal-title></journal-meta><article-meta>
<article-id pub-id-type="doi">10.0000/x</article-id><title-group><article-title>Labels: "raised" &amp; lowered &outside;</article-title></title-group>
<contrib contrib-type="author"><name><surname>Author</surname><given-names>First</given-names></name></contrib>
<contrib contrib-type="editor"><name><surname>Editor</surname></name></contrib><pub-date><year>2020</year></pub-date></article-meta></front>
<body><sec><label>2.</label><title>Methods</title><p>Susceptibles follow
<disp-formula><label>(1)</label><m:math><m:mover><m:mi>S</m:mi><m:mo>˙</m:mo></m:mover><m:mo>=</m:mo><m:mo>−</m:mo><m:msup><m:mi>β</m:mi><m:mi>A</m:mi></m:msup><m:mi>S</m:mi><m:msup><m:mi>I</m:mi><m:mi>A</m:mi></m:msup></m:math></disp-formula>
and those who are infected leave after some days, so that
<disp-formula><label>(2)</label><tex-math>\documentclass{minimal}\begin{document}$$ {\dot{I}}^A={\beta}^AS{I}^A-\frac{{I}^A}{T_{\mathrm{inf}}} $$\end{document}</tex-math></disp-formula>
while the rest of them have recovered, and then stay immune for life:
<disp-formula><label>(3)</label><m:math><m:mfrac><m:mi>dR</m:mi><m:mi>dt</m:mi></m:mfrac><m:mo>=</m:mo><m:munder><m:mo>∑</m:mo><m:mi>i</m:mi></m:munder><m:mfenced><m:msup><m:mi>I</m:mi><m:mi>A</m:mi></m:msup></m:mfenced></m:math></disp-formula>
<disp-formula><graphic/></disp-formula></p>
<table-wrap><label>Table 1</label><caption><p>Parameters and initial values</p></caption><table>
<tr><th rowspan="2">Symbol</th><th rowspan="2">Baseline</th><th colspan="2">Range</th><th rowspan="2">Unit</th></tr>
<tr><th>Min</th><th>Max</th></tr>
<tr><td><italic>β<sup>A</sup></italic></td><td>0·35<sup><xref ref-type="bibr">12</xref></sup></td><td>0.1</td><td>0.9</td><td>day<sup>−1</sup></td></tr>
<tr><td><italic>T</italic><sub>inf</sub></td><td>2.9</td><td/><td/><td>days</td></tr>
<tr><td>S</td><td>1.1 million</td></tr><tr><td>I<sup>A</sup>(0)</td><td>40</td></tr>
</table></table-wrap></sec></body></article>
