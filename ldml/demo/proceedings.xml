<!-- Real articles, as the papers on Lobachevskii-DML cite them. The markup and the identifiers are ours. -->
<ListRecords>
  <record>
    <header><identifier>oai:proceedings.example.org:1</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
        <dc:title>Multigrid solution of a two-phase Stefan problem with prescribed convection</dc:title>
        <dc:creator>R.Z. Dautov</dc:creator>
        <dc:creator>M.A. Ignatieva</dc:creator>
        <dc:source>Proceedings of the Lobachevskii Mathematical Center; Vol. 9 (2001); 3-11</dc:source>
        <dc:publisher>DAS</dc:publisher>
        <dc:type>article</dc:type>
        <dc:language>eng</dc:language>
      </oai_dc:dc>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:proceedings.example.org:2</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
        <dc:title>On FEM solution for 3D continuous casting problem</dc:title>
        <dc:creator>J. Karppinen, E. Laitinen</dc:creator>
        <dc:source>Proceedings of the Lobachevskii Mathematical Center; pp. 48-58</dc:source>
        <dc:type>article</dc:type>
        <dc:language>eng</dc:language>
      </oai_dc:dc>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:proceedings.example.org:3</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
        <dc:title>Mixed variational inequalities and exact penalty functions</dc:title>
        <dc:creator>Konnov, I.V.</dc:creator>
        <dc:source>Proceedings of the Lobachevskii Mathematical Center; pp. 59-63</dc:source>
        <dc:type>article</dc:type>
        <dc:language>eng</dc:language>
      </oai_dc:dc>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:proceedings.example.org:4</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
        <dc:title>Geometric convergence of iterative methods for variational inequalities with M-matrices and diagonal monotone operators</dc:title>
        <dc:creator>Lapin A.V.</dc:creator>
        <dc:source>Proceedings of the Lobachevskii Mathematical Center; pp. 63-72</dc:source>
        <dc:type>article</dc:type>
        <dc:language>eng</dc:language>
      </oai_dc:dc>
    </metadata>
  </record>
</ListRecords>
