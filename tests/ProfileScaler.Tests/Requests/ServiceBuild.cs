using ProfileScaler.Tests.Support;
using ProfileScaler.Tests.Testing;

namespace ProfileScaler.Tests.Requests;

/// <summary>A checkout of testdata/Requests, built and instrumented once when first needed.</summary>
public sealed class ServiceBuild : IDisposable
{
    private readonly UserTree tree = new("Requests");
    private readonly Lazy<string> plain;
    private readonly Lazy<string> counted;

    public ServiceBuild()
    {
        plain = new(Build);
        counted = new(() => Instrument("counted", "--exclude-path", "/health*", "--exclude-path", "/control/*"));
    }

    public string Plain => Path.Combine(plain.Value, "Service.dll");

    /// <summary>The service with requests as its demands, but for those to /health and /control.</summary>
    public string Counted => counted.Value;

    public void Dispose() => tree.Dispose();

    internal string Instrument(string name, params string[] options)
    {
        Command.Run(["instrument", plain.Value, "--out", tree[name], "--requests", .. options]).Succeeded();
        return tree[$"{name}/Service.dll"];
    }

    internal Outcome Test(string profile, params string[] options)
    {
        _ = plain.Value;
        return Command.Spawn(["test", tree["Service.Tests"], "--no-build", "--requests", "--out", profile, .. options]);
    }

    private string Build()
    {
        tree.Build("Service.Tests");
        return tree["Service/bin/Debug/net10.0"];
    }
}
