using System.Diagnostics;

namespace EdaGrpc.Server.Harness;

public static class Nginx
{
    /// <param name="scratch">Takes all its files.</param>
    /// <param name="servers">What goes into its <c>http</c> block.</param>
    public static async Task<ChildProcess> StartAsync(Scratch scratch, string servers)
    {
        var settings = scratch.Write("nginx.conf", $$"""
            daemon off; master_process off; pid nginx.pid; events {}
            http {
              access_log off; client_body_temp_path body; proxy_temp_path proxy;
              fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;
              {{servers}}
            }
            """);
        var nginx = new ChildProcess(
            new ProcessStartInfo(Programs.Require("nginx"), ["-p", scratch.Folder, "-c", settings, "-e", "stderr"]));
        await Wait.UntilAsync(() => Task.FromResult(nginx.Log), _ => File.Exists(scratch.PathOf("nginx.pid")));
        return nginx;
    }
}
