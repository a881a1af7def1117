using ProfileScaler.Input;

namespace ProfileScaler.Source.Projects;

/// <summary>What MSBuild says of one project for one target framework.</summary>
internal sealed class BuiltProject
{
    private readonly ILookup<string, string> facts;

    /// <summary>
    /// Reads a file that Describe.targets wrote, which has a line of <c>name=value</c> for each fact.
    /// </summary>
    public BuiltProject(string factsFile)
    {
        var pairs = File.ReadLines(factsFile).Select(line => line.Split('=', 2));
        facts = pairs.ToLookup(pair => pair[0], pair => pair[^1]);
    }

    /// <summary>The full path of the project file.</summary>
    public string Project => Fact("Project");

    public string Folder => Path.GetDirectoryName(Project)!;

    /// <summary>The full path at which its build puts its assembly.</summary>
    public string Assembly => Path.GetFullPath(Fact("Assembly"), Folder);

    public string AssemblyName => Path.GetFileNameWithoutExtension(Assembly);

    public string Output => Path.GetDirectoryName(Assembly)!;

    /// <summary>The framework as the project names it, such as <c>net10.0</c>.</summary>
    public string Framework => Fact("Framework");

    /// <summary>The framework in full, such as <c>.NETCoreApp,Version=v10.0</c>.</summary>
    public string Moniker => Fact("Moniker");

    public string Configuration => Fact("Configuration");

    /// <summary>The folder of the solution through which it was built, or null if it was built by itself.</summary>
    public string? SolutionFolder => facts["SolutionFolder"].FirstOrDefault();

    /// <summary>Whether the user named it or its solution, as opposed to a project that refers to it.</summary>
    public bool IsAskedFor => Holds("IsAskedFor");

    public bool IsExecutable => Fact("OutputType").EndsWith("exe", StringComparison.OrdinalIgnoreCase);

    public bool IsPackable => Holds("IsPackable");

    public bool IsTest => Holds("IsTest") || IsPlatformApplication;

    /// <summary>Whether it is a test application of Microsoft.Testing.Platform.</summary>
    public bool IsPlatformApplication => Holds("IsPlatform");

    /// <summary>Whether it asks <c>dotnet test</c> to go to Microsoft.Testing.Platform in place of VSTest.</summary>
    public bool IsBridgedToPlatform => Holds("IsBridged");

    /// <summary>False if it tells MSBuild to do one thing at a time.</summary>
    public bool BuildsInParallel => !Denies("BuildInParallel");

    /// <summary>False if it tells <c>dotnet test</c> to run one of its frameworks at a time.</summary>
    public bool TestsFrameworksInParallel => !Denies("TestTfmsInParallel");

    /// <summary>The full paths of the projects that it refers to directly.</summary>
    public IEnumerable<string> References => facts["Reference"];

    /// <exception cref="BadInputException">The assembly is not where the build puts it.</exception>
    public void RequireBuilt()
    {
        if (!File.Exists(Assembly))
        {
            throw new BadInputException(
                $"{Path.GetFileName(Project)} has not been built in {Configuration}: there is no {Assembly}. "
                    + "Build it first, or leave out --no-build."
            );
        }
    }

    private string Fact(string name) => facts[name].FirstOrDefault("");

    private bool Holds(string name) => Fact(name).Equals("true", StringComparison.OrdinalIgnoreCase);

    // MSBuild also reads words such as "off" and "no" as false.
    private bool Denies(string name) => Fact(name).Length > 0 && !Holds(name);
}
