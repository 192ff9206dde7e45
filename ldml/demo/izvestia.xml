<!-- Real articles, as the papers on Lobachevskii-DML cite them. The markup and the identifiers are ours. -->
<ListRecords>
  <record>
    <header><identifier>oai:izvestia.example.org:1891-shebuev</identifier><datestamp>2026-01-15</datestamp><setSpec>series2</setSpec></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group>
          <journal-title>Известия физико-математического общества при императорском Казанском университете</journal-title>
          <trans-title-group xml:lang="fr"><trans-title>Bulletin de la Société physico-mathématique de Kasan</trans-title></trans-title-group>
        </journal-title-group></journal-meta>
        <article-meta>
          <title-group><article-title>Къ вопросу о распространении теплоты въ текущей жидкости путемъ теплопроводности и конвекции</article-title></title-group>
          <contrib-group><contrib contrib-type="author"><string-name>Г. Шебуевъ</string-name></contrib></contrib-group>
          <pub-date><year>1891</year></pub-date><volume-series>2</volume-series><issue>1</issue>
        </article-meta>
      </front></article>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:izvestia.example.org:1-14</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group>
          <journal-title>Известия физико-математического общества при Казанском университете</journal-title>
          <trans-title-group xml:lang="fr"><trans-title>Bulletin de la Société physico-mathématique de Kasan</trans-title></trans-title-group>
        </journal-title-group></journal-meta>
        <article-meta>
          <title-group><article-title>Об интегрировании в конечном виде дифференциальных биномов в случае иррациональных показателей</article-title></title-group>
          <contrib-group><contrib contrib-type="author"><string-name>Д. Д. Мордухай-Болтовский</string-name></contrib></contrib-group>
          <volume>1</volume><fpage>14</fpage>
        </article-meta>
      </front></article>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:izvestia.example.org:1-33</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group>
          <journal-title>Известия физико-математического общества при Казанском университете</journal-title>
          <trans-title-group xml:lang="fr"><trans-title>Bulletin de la Société physico-mathématique de Kasan</trans-title></trans-title-group>
        </journal-title-group></journal-meta>
        <article-meta>
          <title-group><article-title>Обобщение формулы Фурье</article-title></title-group>
          <contrib-group><contrib contrib-type="author"><string-name>Б. М. Гагаев</string-name></contrib></contrib-group>
          <volume>1</volume><fpage>33</fpage>
        </article-meta>
      </front></article>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:izvestia.example.org:1-119</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group>
          <journal-title>Известия физико-математического общества при Казанском университете</journal-title>
          <trans-title-group xml:lang="fr"><trans-title>Bulletin de la Société physico-mathématique de Kasan</trans-title></trans-title-group>
        </journal-title-group></journal-meta>
        <article-meta>
          <title-group><article-title>Опыт теории закалки кварца</article-title></title-group>
          <contrib-group><contrib contrib-type="author"><string-name>А. Д. Гольдгаммер</string-name></contrib></contrib-group>
          <volume>1</volume><fpage>119</fpage>
        </article-meta>
      </front></article>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:izvestia.example.org:1-149</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group>
          <journal-title>Известия физико-математического общества при Казанском университете</journal-title>
          <trans-title-group xml:lang="fr"><trans-title>Bulletin de la Société physico-mathématique de Kasan</trans-title></trans-title-group>
        </journal-title-group></journal-meta>
        <article-meta>
          <title-group><article-title>К теории симметрического ядра</article-title></title-group>
          <contrib-group><contrib contrib-type="author"><string-name>Б. М. Гагаев</string-name></contrib></contrib-group>
          <volume>1</volume><fpage>149</fpage>
        </article-meta>
      </front></article>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:izvestia.example.org:1906-markov</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group><journal-title>Известия физико-математического общества при Казанском университете</journal-title></journal-title-group></journal-meta>
        <article-meta>
          <title-group><article-title>Распространение закона больших чисел на величины, зависящие друг от друга</article-title></title-group>
          <contrib-group><contrib contrib-type="author"><string-name>А. Марковъ</string-name></contrib></contrib-group>
          <pub-date><year>1906</year></pub-date><issue>4</issue>
        </article-meta>
      </front></article>
    </metadata>
  </record>
  <record>
    <header><identifier>oai:izvestia.example.org:1-26</identifier><datestamp>2026-01-15</datestamp></header>
    <metadata>
      <article xmlns="http://jats.nlm.nih.gov" xml:lang="ru"><front>
        <journal-meta><journal-title-group><journal-title>Известия физико-математического общества при Казанском университете</journal-title></journal-title-group></journal-meta>
        <article-meta>
          <title-group><article-title>К задаче нахождения алгебраических уравнений с наперед заданной группой</article-title></title-group>
          <contrib-group><contrib contrib-type="author"><string-name>Н. Г. Чеботарев</string-name></contrib></contrib-group>
          <pub-date><year>1926</year></pub-date><volume>1</volume><fpage>26</fpage>
        </article-meta>
      </front></article>
    </metadata>
  </record>
</ListRecords>
