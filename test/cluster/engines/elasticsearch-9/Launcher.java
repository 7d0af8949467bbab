import java.io.Writer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.elasticsearch.Build;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.ActionRequest;
import org.elasticsearch.action.ActionRequestValidationException;
import org.elasticsearch.action.ActionResponse;
import org.elasticsearch.action.support.ActionFilters;
import org.elasticsearch.action.support.TransportAction;
import org.elasticsearch.client.internal.node.NodeClient;
import org.elasticsearch.common.logging.LogConfigurator;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.util.concurrent.EsExecutors;
import org.elasticsearch.env.Environment;
import org.elasticsearch.http.AbstractHttpServerTransport;
import org.elasticsearch.http.HttpServerTransport;
import org.elasticsearch.node.InternalSettingsPreparer;
import org.elasticsearch.node.Node;
import org.elasticsearch.plugins.PluginBundle;
import org.elasticsearch.plugins.PluginsLoader;
import org.elasticsearch.rest.BaseRestHandler;
import org.elasticsearch.rest.RestChannel;
import org.elasticsearch.rest.RestController;
import org.elasticsearch.rest.RestRequest;
import org.elasticsearch.rest.RestResponse;
import org.elasticsearch.rest.RestStatus;
import org.elasticsearch.rest.action.RestBuilderListener;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.tasks.TaskManager;
import org.elasticsearch.transport.TransportService;
import org.elasticsearch.xcontent.XContentBuilder;

/**
 * Runs one Elasticsearch 8 or 9 node from its jars, until standard input closes. Arguments are settings: name=value.
 * The node's modules are the jars in the folder "modules" beside this class.
 */
public class Launcher {
  private static final String DESCRIPTOR = "plugin-descriptor.properties";
  private static final String TRANSPORT = "transport-netty4.jar";

  /** Stands in for the module that answers "GET /", rest-root, which Maven Central does not have. */
  static class Root extends BaseRestHandler {
    private final TaskManager tasks;
    private final TransportAction<ActionRequest, ActionResponse.Empty> permission;

    Root(Node node) {
      tasks = node.injector().getInstance(TransportService.class).getTaskManager();
      ActionFilters filters = node.injector().getInstance(ActionFilters.class);
      // An empty action with the real one's name, so that the security module asks for the same privilege.
      permission =
          new TransportAction<>("cluster:monitor/main", filters, tasks, EsExecutors.DIRECT_EXECUTOR_SERVICE) {
            @Override
            protected void doExecute(Task task, ActionRequest request, ActionListener<ActionResponse.Empty> listener) {
              listener.onResponse(ActionResponse.Empty.INSTANCE);
            }
          };
    }

    @Override
    public String getName() {
      return "main_action";
    }

    @Override
    public List<Route> routes() {
      return List.of(new Route(RestRequest.Method.GET, "/"), new Route(RestRequest.Method.HEAD, "/"));
    }

    @Override
    protected RestChannelConsumer prepareRequest(RestRequest request, NodeClient client) {
      ActionRequest empty =
          new ActionRequest() {
            @Override
            public ActionRequestValidationException validate() {
              return null;
            }
          };
      return channel -> tasks.registerAndExecute("transport", permission, empty, null, answer(channel));
    }

    private ActionListener<ActionResponse.Empty> answer(RestChannel channel) {
      return new RestBuilderListener<>(channel) {
        @Override
        public RestResponse buildResponse(ActionResponse.Empty permitted, XContentBuilder body) throws Exception {
          Map<String, Object> version = Map.of("number", Build.current().version(), "build_flavor", "default");
          return new RestResponse(RestStatus.OK, body.map(Map.of("version", version)));
        }
      };
    }
  }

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
    var dispatcher = AbstractHttpServerTransport.class.getDeclaredField("dispatcher");
    dispatcher.setAccessible(true);
    var controller = (RestController) dispatcher.get(node.injector().getInstance(HttpServerTransport.class));
    controller.registerHandler(new Root(node));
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
