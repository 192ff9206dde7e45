<!-- Invented records, as DSpace would send them. The third is ill-formed on purpose. -->
<ListRecords>
  <record>
    <header><identifier>oai:localhost:123456789/1</identifier><datestamp>2026-01-15</datestamp><setSpec>col_1</setSpec></header>
    <metadata>
      <dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim">
        <dim:field mdschema="dc" element="title" lang="ru">Вымышленная статья: о корнях степени $p^n$ из единицы</dim:field>
        <dim:field mdschema="dc" element="title" qualifier="alternative" lang="en_US">An invented article: on $p^n$-th roots of unity</dim:field>
        <dim:field mdschema="dc" element="contributor" qualifier="author">Example University, Department of Mathematics</dim:field>
        <dim:field mdschema="dc" element="date" qualifier="accessioned">2024-03-05T09:12:44Z</dim:field>
        <dim:field mdschema="dc" element="date" qualifier="issued">2019</dim:field>
        <dim:field mdschema="dc" element="description" qualifier="abstract" lang="ru">Эта запись выдумана для демонстрации. В ней есть формула: $\zeta^{p^n} = 1$ при $0 &lt; n$.</dim:field>
        <dim:field mdschema="dc" element="identifier" qualifier="citation">Вымышленный журнал. 2019. Т. 24(66), № 2. С. 73–106</dim:field>
        <dim:field mdschema="dc" element="subject" qualifier="msc">11R18</dim:field>
        <dim:field mdschema="dc" element="subject" lang="ru">корни из единицы</dim:field>
        <dim:field mdschema="dc" element="subject">УДК 511.2</dim:field>
        <dim:field mdschema="dc" element="language" qualifier="iso">rus</dim:field>
        <dim:field mdschema="dc" element="type">Article</dim:field>
      </dim:dim>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:localhost:123456789/2</identifier><datestamp>2026-01-15</datestamp><setSpec>col_2</setSpec></header>
    <metadata>
      <dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim">
        <dim:field mdschema="dc" element="title">An invented thesis on the geometry of parallel lines</dim:field>
        <dim:field mdschema="dc" element="contributor" qualifier="author">Example University, Department of Mathematics</dim:field>
        <dim:field mdschema="dc" element="date" qualifier="issued">May 2007</dim:field>
        <dim:field mdschema="dc" element="description" qualifier="abstract" lang="en_US">This record is invented for the demo. Its title has no language tag, and its date is in words.</dim:field>
        <dim:field mdschema="dc" element="subject" qualifier="msc">51M10</dim:field>
        <dim:field mdschema="dc" element="type">Thesis</dim:field>
      </dim:dim>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:localhost:123456789/3</identifier><datestamp>2026-01-15</datestamp><setSpec>col_1</setSpec></header>
    <metadata>
      <dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim">
        <dim:field mdschema="dc" element="title" lang="en">An invented note on $L^p$ for $0<p<1$</dim:field>
        <dim:field mdschema="dc" element="contributor" qualifier="author">Example University, Department of Mathematics</dim:field>
        <dim:field mdschema="dc" element="date" qualifier="issued">2021-11</dim:field>
        <dim:field mdschema="dc" element="description" qualifier="abstract" lang="en">This record is invented for the demo. The bare sign in its title makes it ill-formed XML, which the harvest repairs.</dim:field>
        <dim:field mdschema="dc" element="subject" qualifier="msc">46E30</dim:field>
        <dim:field mdschema="dc" element="type">Article</dim:field>
      </dim:dim>
    </metadata>
  </record>
  <record>
    <header status="deleted"><identifier>oai:localhost:123456789/4</identifier><datestamp>2026-01-15</datestamp><setSpec>col_1</setSpec></header>
  </record>
  <!-- A real book, catalogued without its year, so that its author is a case for the curator. -->
  <record>
    <header><identifier>oai:localhost:123456789/5</identifier><datestamp>2026-01-15</datestamp><setSpec>col_2</setSpec></header>
    <metadata>
      <dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim">
        <dim:field mdschema="dc" element="title" lang="ru">Исчисление вероятностей</dim:field>
        <dim:field mdschema="dc" element="contributor" qualifier="author">Марков, А. А.</dim:field>
        <dim:field mdschema="dc" element="language" qualifier="iso">rus</dim:field>
        <dim:field mdschema="dc" element="type">Book</dim:field>
      </dim:dim>
    </metadata>
  </record>
</ListRecords>
