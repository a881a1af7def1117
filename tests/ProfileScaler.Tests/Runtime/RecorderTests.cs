using ProfileScaler.Profiles;
using ProfileScaler.Tests.Instrumentation;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Runtime;

[BuildsPrograms]
public sealed class RecorderTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public void A_count_is_exact_past_two_to_the_power_of_32()
    {
        var (_, profile) = Record(
            """
            for (var left = (1L << 32) + 5; left > 0; left--)
            {
            }
            """
        );

        Assert.Equal([1, 4_294_967_302, 4_294_967_301], profile.Assemblies.Single().CountsOn(1));
    }

    [Fact]
    public void An_assembly_that_is_loaded_from_bytes_again_and_again_adds_to_its_counts()
    {
        Library("Plugin");

        var (outcome, profile) = Record(
            """
            var image = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Plugin.dll"));
            Run(System.Reflection.Assembly.Load(image));
            for (var i = 0; i < 3; i++)
            {
                var context = new System.Runtime.Loader.AssemblyLoadContext(null, isCollectible: true);
                Run(context.LoadFromStream(new MemoryStream(image)));
                context.Unload();
                GC.Collect();
            }

            static void Run(System.Reflection.Assembly plugin) => Console.Write(plugin.GetType("Plugin").GetMethod("Run").Invoke(null, null));
            """,
            "--exclude",
            "App"
        );

        Assert.Equal(("7777", 4), (outcome.Output, profile.Calls("Plugin::Run(")));
    }

    [Fact]
    public void An_assembly_that_is_never_loaded_is_present_with_counts_of_zero()
    {
        Library("Unused");

        var (_, profile) = Record("Console.Write(1);");

        Assert.Equal((1, 0), (profile.Calls("<Main>$"), profile.Calls("Unused::Run(")));
    }

    [Fact]
    public void An_AssemblyLoad_handler_is_counted_while_the_recorder_itself_loads()
    {
        Library("Other");

        var (outcome, profile) = Record(
            """
            AppDomain.CurrentDomain.AssemblyLoad += Watcher.OnLoad;
            Watcher.Start();
            AppDomain.CurrentDomain.AssemblyLoad -= Watcher.OnLoad;
            Thread.Sleep(200);
            Console.Write(Watcher.Loads);

            static class Watcher
            {
                public static int Loads;
                public static void Start() { }
                public static void OnLoad(object sender, AssemblyLoadEventArgs e) => Interlocked.Add(ref Loads, Other.Run() / 7);
            }
            """,
            "--exclude",
            "[App]Program"
        );

        Assert.Empty(outcome.Error);
        Assert.NotEqual("0", outcome.Output);
        Assert.Equal(
            (outcome.Output, outcome.Output, 1),
            ($"{profile.Calls("::OnLoad(")}", $"{profile.Calls("Other::Run(")}", profile.Calls("::Start("))
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("Environment.Exit(0);")]
    public void Code_that_runs_as_the_process_exits_is_counted(string ending)
    {
        Library("Late");

        var (outcome, profile) = Record(
            $"""
            AppDomain.CurrentDomain.ProcessExit += (_, _) => Console.Write(Late.Run());
            System.Runtime.Loader.AssemblyLoadContext.Default.Unloading += _ => Console.Write(Late.Run());
            {ending}
            """
        );

        Assert.Equal(("77", 2, true), (outcome.Output, profile.Calls("Late::Run("), profile.Complete));
    }

    [Fact]
    public void With_no_counter_folder_the_program_runs_and_writes_nothing()
    {
        var assembly = TestProgram.FromText(scratch, "Console.Write(1);").InstrumentIn(scratch.Root);
        var before = FolderContent.Of(scratch.Root);

        var outcome = Outcome.Of(
            new("dotnet", [assembly])
            {
                WorkingDirectory = scratch.Root,
                Environment = { [CounterFolder.Variable] = null },
            }
        );

        Assert.Equal(new Outcome(0, "1", ""), outcome);
        Assert.Equal(before, FolderContent.Of(scratch.Root));
    }

    public void Dispose() => scratch.Dispose();

    private void Library(string name) =>
        (
            TestProgram.FromText(scratch, $"public static class {name} {{ public static int Run() => 7; }}", name) with
            {
                IsLibrary = true,
            }
        ).CompileTo(scratch["plain"]);

    private (Outcome Outcome, Profile Profile) Record(string source, params string[] options)
    {
        var libraries = Directory.GetFiles(Directory.CreateDirectory(scratch["plain"]).FullName, "*.dll");
        (TestProgram.FromText(scratch, source) with { References = libraries }).CompileTo(scratch["plain"]);
        Command.Run(["instrument", scratch["plain"], "--out", scratch["counted"], .. options]).Succeeded();
        var (outcome, profile) = TestProgram.Record(scratch["counted/App.dll"]);
        return (outcome.Succeeded(), profile);
    }
}
