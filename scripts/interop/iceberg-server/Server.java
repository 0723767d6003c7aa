import java.net.InetSocketAddress;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.iceberg.CatalogUtil;
import org.apache.iceberg.rest.RESTCatalogAdapter;
import org.apache.iceberg.rest.RESTCatalogServlet;
import org.eclipse.jetty.servlet.ServletContextHandler;
import org.eclipse.jetty.servlet.ServletHolder;

/** Serves Iceberg's own REST catalog on loopback, over the folder given, and prints its address. */
public class Server {
  public static void main(String[] arguments) throws Exception {
    String folder = arguments[0];
    var settings = Map.of(
        "type", "jdbc",
        "uri", "jdbc:sqlite:" + folder + "/catalog.db?busy_timeout=20000",
        "jdbc.schema-version", "V1",
        "warehouse", folder);
    var catalog = CatalogUtil.buildIcebergCatalog("lake", settings, new Configuration());
    var routes = new ServletContextHandler();
    routes.addServlet(new ServletHolder(new RESTCatalogServlet(new RESTCatalogAdapter(catalog))), "/*");
    var server = new org.eclipse.jetty.server.Server(new InetSocketAddress("127.0.0.1", 0));
    server.setHandler(routes);
    server.start();
    System.out.println(server.getURI());
  }
}
