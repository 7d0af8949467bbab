import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.elasticsearch.common.logging.LogConfigurator;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.analysis.AnalyzerProvider;
import org.elasticsearch.index.analysis.AnalyzerScope;
import org.elasticsearch.index.analysis.PreBuiltAnalyzerProvider;
import org.elasticsearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.elasticsearch.node.InternalSettingsPreparer;
import org.elasticsearch.node.Node;
import org.elasticsearch.plugins.AnalysisPlugin;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.transport.Netty4Plugin;
import org.wltea.analyzer.cfg.DefaultConfig;
import org.wltea.analyzer.dic.Dictionary;
import org.wltea.analyzer.lucene.IKAnalyzer;

/** Runs one Elasticsearch node from its jars, until standard input closes. Arguments are settings: name=value. */
public class Launcher extends Node {
  /** With -Dik the node has IK, and with -Dik=FILE also a team's own words, one to a line. */
  private static final String IK_DICTIONARY = System.getProperty("ik");

  /** Registers the IK library under the names that the analysis-ik plugin gives it. */
  public static class Ik extends Plugin implements AnalysisPlugin {
    public Ik() throws IOException {
      Dictionary.initial(DefaultConfig.getInstance());
      if (!IK_DICTIONARY.isEmpty()) Dictionary.getSingleton().addWords(Files.readAllLines(Path.of(IK_DICTIONARY)));
    }

    @Override
    public Map<String, AnalysisProvider<AnalyzerProvider<? extends Analyzer>>> getAnalyzers() {
      return Map.of("ik_max_word", provide(false), "ik_smart", provide(true));
    }

    private static AnalysisProvider<AnalyzerProvider<? extends Analyzer>> provide(boolean isSmart) {
      return (index, environment, name, settings) ->
          new PreBuiltAnalyzerProvider(name, AnalyzerScope.INDEX, new IKAnalyzer(isSmart));
    }
  }

  Launcher(Settings settings) {
    super(
        InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, () -> "node"),
        IK_DICTIONARY == null ? List.of(Netty4Plugin.class) : List.of(Netty4Plugin.class, Ik.class),
        true);
  }

  public static void main(String[] arguments) throws Exception {
    Settings.Builder settings = Settings.builder();
    for (String argument : arguments) settings.put(argument.split("=", 2)[0], argument.split("=", 2)[1]);
    LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "warn").build());
    new Launcher(settings.build()).start();
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
