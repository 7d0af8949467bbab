import java.util.List;
import java.util.Map;
import org.opensearch.Version;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.plugins.PluginInfo;
import org.opensearch.transport.Netty4ModulePlugin;

/** Runs one OpenSearch 3 node from its jars, until standard input closes. Arguments are settings: name=value. */
public class Launcher extends Node {
  private static final PluginInfo TRANSPORT =
      new PluginInfo(
          "transport-netty4", "", "1", Version.CURRENT, "21", Netty4ModulePlugin.class.getName(), List.of(), false);

  Launcher(Settings settings) {
    super(
        InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, () -> "node"),
        List.of(TRANSPORT),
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
