using Mono.Cecil;
using ProfileScaler.Tests.Support;

[assembly: AssemblyFixture(typeof(ProfileScaler.Tests.Runtime.HostProgram))]

namespace ProfileScaler.Tests.Runtime;

/// <summary>testdata/Hosts/Host.cs, plain and instrumented, built once when first needed.</summary>
public sealed class HostProgram : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Lazy<string> counted;
    private readonly Lazy<string> countedPortably;

    public HostProgram()
    {
        var program = new TestProgram("Host", Repository.TestData("Hosts/Host.cs"));
        counted = new(() => program.InstrumentIn(scratch.Root, "Host.Serve"));
        countedPortably = new(InstrumentAsOlderProgram);
    }

    public string Counted => counted.Value;

    /// <summary>The same program as if built for .NET 8, which has the portable recorder.</summary>
    public string CountedPortably => countedPortably.Value;

    public string Plain => Path.Combine(Path.GetDirectoryName(Counted)!, "..", "plain", "Host.dll");

    public void Dispose() => scratch.Dispose();

    internal LiveProcess Start(string counters, string interval = LiveProcess.Often) =>
        new(new("dotnet", [Counted]), counters, interval);

    private string InstrumentAsOlderProgram()
    {
        var older = Directory.CreateDirectory(scratch["older"]).FullName;
        File.Copy(Path.ChangeExtension(Plain, ".runtimeconfig.json"), Path.Combine(older, "Host.runtimeconfig.json"));
        using (var module = ModuleDefinition.ReadModule(Plain))
        {
            ((AssemblyNameReference)module.TypeSystem.CoreLibrary).Version = new Version(8, 0, 0, 0);
            module.Write(Path.Combine(older, "Host.dll"));
        }

        var output = scratch["older-counted"];
        Command
            .Run("instrument", Path.Combine(older, "Host.dll"), "--out", output, "--demand", "Host.Serve")
            .Succeeded();
        return Path.Combine(output, "Host.dll");
    }
}
