import java.io.Writer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.elasticsearch.common.logging.LogConfigurator;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.env.Environment;
import org.elasticsearch.node.InternalSettingsPreparer;
import org.elasticsearch.node.Node;
import org.elasticsearch.plugins.PluginBundle;
import org.elasticsearch.plugins.PluginsLoader;

/**
 * Runs one Elasticsearch 8 or 9 node from its jars, until standard input closes. Arguments are settings: name=value.
 * The node's modules are the jars in the folder "modules" beside this class.
 */
public class Launcher {
  private static final String DESCRIPTOR = "plugin-descriptor.properties";
  private static final String TRANSPORT = "transport-netty4.jar";

  /** Lays a module out as a distribution does: a folder with its jar and its descriptor. */
  static void installModule(Path jar, Path modules) throws Exception {
    String name = jar.getFileName().toString().replace(".jar", "");
    Path folder = Files.createDirectories(modules.resolve(name));
    Files.copy(jar, folder.resolve(jar.getFileName()));
    // Security builds its transports on a copy of its own, as modules do not see each other.
    if (name.equals("x-pack-security")) Files.copy(jar.resolveSibling(TRANSPORT), folder.resolve(TRANSPORT));
    Properties descriptor = new Properties();
    try (FileSystem contents = FileSystems.newFileSystem(jar)) {
      descriptor.load(Files.newBufferedReader(contents.getPath("META-INF/es-plugins", name, DESCRIPTOR)));
    }
    // A named Java module could not read the server, which is on the class path.
    descriptor.remove("modulename");
    try (Writer writer = Files.newBufferedWriter(folder.resolve(DESCRIPTOR))) {
      descriptor.store(writer, null);
    }
  }

  /** Version 9 also asks whether the node is stateless. */
  @SuppressWarnings("unchecked")
  static Set<PluginBundle> bundles(Path modules) throws Exception {
    for (var method : PluginsLoader.class.getMethods()) {
      if (!method.getName().equals("loadModulesBundles")) continue;
      Object[] arguments = method.getParameterCount() == 1 ? new Object[] {modules} : new Object[] {modules, false};
      return (Set<PluginBundle>) method.invoke(null, arguments);
    }
    throw new NoSuchMethodException("loadModulesBundles");
  }

  static void start(Settings settings) throws Exception {
    LogConfigurator.configureESLogging();
    LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "warn").build());
    Path here = Path.of(Launcher.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path modules = Path.of(settings.get("path.home"), "modules");
    try (var jars = Files.newDirectoryStream(here.resolve("modules"))) {
      for (Path jar : jars) installModule(jar, modules);
    }
    Environment environment = InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, () -> "node");
    Node node = new Node(environment, PluginsLoader.createPluginsLoader(bundles(modules), Set.of(), Map.of(), false));
    node.start();
  }

  public static void main(String[] arguments) throws Exception {
    Settings.Builder settings = Settings.builder();
    for (String argument : arguments) settings.put(argument.split("=", 2)[0], argument.split("=", 2)[1]);
    try {
      start(settings.build());
    } catch (Throwable error) {
      // The threads of a half-built node would keep the process alive.
      error.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
