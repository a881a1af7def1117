namespace ProfileScaler.Tools;

/// <summary>The <c>profilescaler</c> command, run as a child process just as a user runs it.</summary>
/// <param name="AssemblyPath">The path of profilescaler.dll.</param>
public sealed record ProfileScalerCli(string AssemblyPath)
{
    /// <summary>Builds the command from this checkout, in Release.</summary>
    public static ProfileScalerCli Build() => new(Repository.Build("src/ProfileScaler.Cli"));

    /// <summary>Builds it into a folder as it is packed: compiled ahead of time.</summary>
    public static ProfileScalerCli Publish(string folder)
    {
        Console.Error.WriteLine("Publishing src/ProfileScaler.Cli");
        ChildProcess.Run(
            "dotnet",
            "publish",
            Repository.PathOf("src/ProfileScaler.Cli"),
            "--use-current-runtime",
            "--no-self-contained",
            "-property:PublishReadyToRun=true",
            "--artifacts-path",
            Path.Combine(folder, "build"),
            "--output",
            folder,
            "-nodeReuse:false"
        );
        return new(Path.Combine(folder, "profilescaler.dll"));
    }

    /// <summary>Returns the command's standard output.</summary>
    public string Run(params IEnumerable<string> arguments) => ChildProcess.Run("dotnet", [AssemblyPath, .. arguments]);

    /// <summary>Lets the command write straight to the terminal.</summary>
    public void Show(params IEnumerable<string> arguments) => ChildProcess.Show("dotnet", [AssemblyPath, .. arguments]);

    /// <summary>Times the command, from the start of its process to the end.</summary>
    public Measurement Measure(params IEnumerable<string> arguments) =>
        ChildProcess.Measure("dotnet", [AssemblyPath, .. arguments]);

    /// <summary>Adds <c>--json</c>, and reads the keys that <typeparamref name="T"/> names.</summary>
    public T Json<T>(params IEnumerable<string> arguments) => ChildProcess.ParseJson<T>(Run([.. arguments, "--json"]));
}
