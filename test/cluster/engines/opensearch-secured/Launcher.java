import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.plugins.Plugin;

/**
 * Runs one OpenSearch node with its security plugin, until standard input closes. Arguments are settings: name=value.
 * The home's config/opensearch-security must hold an internal_users.yml, in which "password": "TEXT" stands for its hash.
 */
public class Launcher extends Node {
  /** The lowest there is. The usual 12 would take most of a second for each user, here and again on signing in. */
  private static final int BCRYPT_COST = 4;

  Launcher(Settings settings, List<Class<? extends Plugin>> plugins) {
    super(InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), null, () -> "node"), plugins, true);
  }

  /** Maven leaves the plugin's zip beside this class. */
  private static Path pluginZip() throws Exception {
    Path folder = Path.of(Launcher.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (var zips = Files.newDirectoryStream(folder, "opensearch-security-*.zip")) {
      return zips.iterator().next();
    }
  }

  /** Unpacks the plugin's jars, and its default for each configuration file that the home lacks. */
  private static ClassLoader unpackPlugin(Path jarFolder, Path configFolder) throws Exception {
    Files.createDirectories(jarFolder);
    List<URL> jars = new ArrayList<>();
    try (ZipFile zip = new ZipFile(pluginZip().toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = Path.of(entry.getName()).getFileName().toString();
        boolean isJar = name.endsWith(".jar");
        if (!isJar && !name.endsWith(".yml")) continue;
        Path file = (isJar ? jarFolder : configFolder).resolve(name);
        if (!Files.exists(file)) Files.copy(zip.getInputStream(entry), file);
        if (isJar) jars.add(file.toUri().toURL());
      }
    }
    return new URLClassLoader(jars.toArray(URL[]::new), Launcher.class.getClassLoader());
  }

  /** Done here because neither Node.js nor openssl has bcrypt, while the plugin brings it along. */
  private static void hashPasswords(Path users, ClassLoader loader) throws Exception {
    Method bcrypt =
        loader
            .loadClass("org.bouncycastle.crypto.generators.OpenBSDBCrypt")
            .getMethod("generate", char[].class, byte[].class, int.class);
    Matcher password = Pattern.compile("\"password\": \"([^\"]*)\"").matcher(Files.readString(users));
    StringBuilder hashed = new StringBuilder();
    while (password.find()) {
      byte[] salt = new byte[16];
      new SecureRandom().nextBytes(salt);
      Object hash = bcrypt.invoke(null, password.group(1).toCharArray(), salt, BCRYPT_COST);
      password.appendReplacement(hashed, Matcher.quoteReplacement("\"hash\": \"" + hash + "\""));
    }
    Files.writeString(users, password.appendTail(hashed));
  }

  public static void main(String[] arguments) throws Exception {
    Settings.Builder settings = Settings.builder();
    for (String argument : arguments) settings.put(argument.split("=", 2)[0], argument.split("=", 2)[1]);
    LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "warn").build());

    Path home = Path.of(settings.get("path.home"));
    Path configFolder = home.resolve("config/opensearch-security");
    ClassLoader loader = unpackPlugin(home.resolve("security-jars"), configFolder);
    hashPasswords(configFolder.resolve("internal_users.yml"), loader);
    // The plugin's libraries look for their service providers through this.
    Thread.currentThread().setContextClassLoader(loader);
    List<Class<? extends Plugin>> plugins =
        List.of(
            loader.loadClass("org.opensearch.transport.Netty4Plugin").asSubclass(Plugin.class),
            loader.loadClass("org.opensearch.security.OpenSearchSecurityPlugin").asSubclass(Plugin.class));

    new Launcher(settings.build(), plugins).start();
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
