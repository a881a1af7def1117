using System.Reflection.PortableExecutable;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Instrumentation;

[BuildsPrograms]
public sealed class ProgramKindTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public void FSharp_VB_and_netstandard_code_is_counted_in_a_self_contained_application_whose_bundle_is_refused()
    {
        var launcher = OperatingSystem.IsWindows() ? "App.exe" : "App";
        var published = Publish("plain");
        Assert.SkipWhen(
            published.ExitCode != 0 && published.Output.Contains("error NU1", StringComparison.Ordinal),
            "The runtime pack cannot be restored."
        );
        published.Succeeded();

        Command.Run("instrument", scratch["plain"], "--out", scratch["counted"]).Succeeded();
        var outcome = Outcome.Of(
            new(scratch[$"counted/{launcher}"]) { Environment = { [CounterFolder.Variable] = scratch["counters"] } }
        );
        var profile = CounterFolder.Collect(scratch["counters"]);

        Assert.Equal(new Outcome(0, "30 2 aa", ""), outcome);
        Assert.Equal((4, 3, 1), (profile.Calls("::square("), profile.Calls("::IsPass("), profile.Calls("::Twice(")));
        Assert.All(profile.Assemblies, assembly => Assert.False(assembly.Map.LengthsEstimated));

        Publish("bundle", "--no-build", "-p:PublishSingleFile=true").Succeeded();
        Command.Run("instrument", scratch["bundle"], "--out", scratch["refused"]).Refused("ProfileScaler.Build");
        Command
            .Run("instrument", scratch[$"bundle/{launcher}"], "--out", scratch["refused"])
            .Refused("ProfileScaler.Build", "-p:ProfileScaler=true");
    }

    [Fact]
    public void A_ReadyToRun_image_is_written_as_IL_and_counted()
    {
        var sdks = Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "..", "..", "..", "sdk");
        var library = Directory
            .GetDirectories(sdks)
            .Select(sdk => Path.Combine(sdk, "Newtonsoft.Json.dll"))
            .FirstOrDefault(path => File.Exists(path) && IsReadyToRun(path));
        Assert.SkipWhen(library is null, "This SDK has no ReadyToRun Newtonsoft.Json.dll.");
        (
            TestProgram.FromText(scratch, "Console.Write(Newtonsoft.Json.JsonConvert.ToString(true));") with
            {
                References = [library],
            }
        ).CompileTo(scratch["plain"]);
        File.Copy(library, scratch["plain/Newtonsoft.Json.dll"]);

        var instrumented = Command
            .Run(
                "instrument",
                scratch["plain"],
                "--out",
                scratch["counted"],
                "--include",
                "[Newtonsoft.Json]Newtonsoft.Json.JsonConvert"
            )
            .Succeeded();
        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);

        Assert.Equal(("true", 1), (outcome.Output, profile.Calls("JsonConvert::ToString(System.Boolean)")));
        Assert.Matches("loses its ReadyToRun code.*ProfileScaler.Build", instrumented.Error);
        Assert.False(IsReadyToRun(scratch["counted/Newtonsoft.Json.dll"]));
    }

    [Fact]
    public void An_image_marked_as_mixed_mode_is_refused_with_the_reason()
    {
        const int FlagsOffset = 16;
        var assembly = TestProgram.FromText(scratch, "Console.Write(1);").CompileTo(scratch["plain"]);
        var image = File.ReadAllBytes(assembly);
        image[new PEHeaders(new MemoryStream(image)).CorHeaderStartOffset + FlagsOffset] ^= (byte)CorFlags.ILOnly;
        File.WriteAllBytes(assembly, image);

        Command.Run("instrument", assembly, "--out", scratch["counted"]).Refused("mixes IL with native code");
    }

    public void Dispose() => scratch.Dispose();

    private static bool IsReadyToRun(string path)
    {
        using var image = File.OpenRead(path);
        return new PEHeaders(image).CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
    }

    private Outcome Publish(string folder, params string[] options) =>
        Outcome.OfDotnet([
            "publish",
            Repository.TestData("Kinds/App"),
            "--self-contained",
            "--use-current-runtime",
            "-nodeReuse:false",
            "--artifacts-path",
            scratch["build"],
            "-o",
            scratch[folder],
            .. options,
        ]);
}
