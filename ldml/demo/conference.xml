<!-- A real paper, with its affiliations as printed. The markup and the OAI identifier are ours. -->
<ListRecords>
  <record>
    <header><identifier>oai:conference.example.org:2022-31</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group><journal-title>Научный сервис в сети Интернет</journal-title></journal-title-group></journal-meta>
        <article-meta>
          <article-id pub-id-type="doi">10.20948/abrau-2022-31</article-id>
          <title-group><article-title>Метод уточнения аффилиации авторов научных документов на основе запросов к семантической сети</article-title></title-group>
          <contrib-group>
            <contrib contrib-type="author">
              <string-name>П.О. Гафурова</string-name>
              <aff>Казанский филиал Межведомственного суперкомпьютерного центра Российской академии наук</aff>
            </contrib>
            <contrib contrib-type="author">
              <string-name>Е.К. Липачёв</string-name>
              <aff>Институт информационных технологий и интеллектуальных систем Казанского (Приволжского) федерального университета</aff>
            </contrib>
          </contrib-group>
          <pub-date><year>2022</year></pub-date><fpage>115</fpage><lpage>127</lpage>
        </article-meta>
      </front></article>
    </metadata>
  </record>
</ListRecords>
