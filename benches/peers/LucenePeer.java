import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.en.PorterStemFilter;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.FSDirectory;

/** Lucene with numdex's job: words by stem and as written, ranges, and the records kept by id. */
public class LucenePeer {
    static final ObjectMapper JSON = new ObjectMapper();
    static final Analyzer WORDS = new Analyzer(Analyzer.PER_FIELD_REUSE_STRATEGY) {
        @Override
        protected TokenStreamComponents createComponents(String field) {
            Tokenizer source = CharTokenizer.fromTokenCharPredicate(Character::isLetterOrDigit);
            TokenStream words = new ASCIIFoldingFilter(new LowerCaseFilter(source));
            return new TokenStreamComponents(
                    source, field.endsWith("_stems") ? new PorterStemFilter(words) : words);
        }
    };

    public static void main(String[] args) throws Exception {
        FSDirectory folder = FSDirectory.open(Path.of(args[1]));
        if (args[0].equals("index")) index(folder, Path.of(args[2]));
        else search(folder, Integer.parseInt(args[2]));
    }

    static void index(FSDirectory folder, Path input) throws Exception {
        IndexWriterConfig config = new IndexWriterConfig(WORDS).setRAMBufferSizeMB(300).setUseCompoundFile(false);
        int threads = Runtime.getRuntime().availableProcessors();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try (IndexWriter writer = new IndexWriter(folder, config); BufferedReader lines = Files.newBufferedReader(input)) {
            Callable<Void> work = () -> {
                for (String line; (line = lines.readLine()) != null; ) {
                    Document document = document(line);
                    writer.updateDocument(new Term("id", document.get("id")), document);
                }
                return null;
            };
            for (Future<Void> done : pool.invokeAll(Collections.nCopies(threads, work))) done.get();
        } finally {
            pool.shutdown();
        }
    }

    static List<String> texts(JsonNode member) {
        List<String> texts = new ArrayList<>();
        if (member.isTextual()) texts.add(member.asText());
        member.forEach(item -> texts.add(item.asText()));
        return texts;
    }

    static Document document(String line) throws IOException {
        JsonNode pair = JSON.readTree(line), record = pair.get(0);
        Document document = new Document();
        document.add(new StoredField("record", line));
        document.add(new StringField("id", record.get("id").asText(), Field.Store.NO));
        // A column gives the ids of the hits without unpacking their records.
        document.add(new BinaryDocValuesField("ids", new org.apache.lucene.util.BytesRef(document.get("id"))));
        for (String name : List.of("title", "abstract", "keywords", "subjects"))
            for (String text : texts(record.path(name)))
                for (String field : List.of(name, name + "_stems"))
                    document.add(new TextField(field, text, Field.Store.NO));
        for (String name : List.of("authors", "source"))
            for (String text : texts(record.path(name))) document.add(new TextField(name, text, Field.Store.NO));
        for (String name : List.of("classification", "doi"))
            for (String text : texts(record.path(name))) document.add(new StringField(name, text, Field.Store.NO));
        if (record.has("year")) document.add(new IntPoint("year", record.get("year").asInt()));
        for (JsonNode term : pair.get(1)) document.add(new DoubleRange(field(term), end(term, 1), end(term, 2)));
        return document;
    }

    static String field(JsonNode range) {
        return "value-" + range.get(0).asText();
    }

    static double[] end(JsonNode range, int place) {
        return new double[] {range.get(place).asDouble()};
    }

    static Query query(JsonNode asked) throws IOException {
        BooleanQuery.Builder all = new BooleanQuery.Builder();
        for (String word : texts(asked.get("words"))) {
            BooleanQuery.Builder any = new BooleanQuery.Builder();
            for (String name : List.of("title", "abstract", "keywords")) {
                Query own = new org.apache.lucene.util.QueryBuilder(WORDS).createBooleanQuery(name + "_stems", word);
                any.add(new BoostQuery(own, name.equals("abstract") ? 1f : 0.5f), BooleanClause.Occur.SHOULD);
            }
            all.add(any.build(), BooleanClause.Occur.MUST);
        }
        for (JsonNode range : asked.get("ranges"))
            all.add(DoubleRange.newIntersectsQuery(field(range), end(range, 1), end(range, 2)), BooleanClause.Occur.FILTER);
        return all.build();
    }

    static long count(IndexSearcher searcher, Query query, int hits, List<String> ids) throws IOException {
        if (hits == 0) return searcher.count(query);
        TopDocs best = searcher.search(query, TopScoreDocCollector.createSharedManager(hits, null, Integer.MAX_VALUE));
        List<LeafReaderContext> leaves = searcher.getIndexReader().leaves();
        for (ScoreDoc hit : best.scoreDocs) {
            LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(hit.doc, leaves));
            BinaryDocValues column = leaf.reader().getBinaryDocValues("ids");
            column.advanceExact(hit.doc - leaf.docBase);
            ids.add(column.binaryValue().utf8ToString());
        }
        return best.totalHits.value;
    }

    /** For each line of standard input, prints the count and the milliseconds. */
    static void search(FSDirectory folder, int hits) throws IOException {
        IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(folder));
        searcher.setQueryCache(null);
        StringBuilder answers = new StringBuilder();
        for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
            JsonNode asked = JSON.readTree(line);
            long start = System.nanoTime();
            long count = count(searcher, query(asked), hits, new ArrayList<>());
            answers.append(count).append(' ').append((System.nanoTime() - start) / 1e6).append('\n');
        }
        System.out.print(answers);
    }
}
