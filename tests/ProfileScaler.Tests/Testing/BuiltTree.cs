namespace ProfileScaler.Tests.Testing;

/// <summary>A folder of testdata that a class of tests shares. It is built when a test first needs it.</summary>
public abstract class BuiltTree : IDisposable
{
    private readonly UserTree tree;
    private readonly Lazy<UserTree> built;

    protected BuiltTree(string testData, params string[] buildArguments)
    {
        tree = new UserTree(testData);
        built = new(() =>
        {
            tree.Build(buildArguments);
            return tree;
        });
    }

    public UserTree Tree => built.Value;

    public void Dispose()
    {
        tree.Dispose();
        GC.SuppressFinalize(this);
    }
}

public sealed class VSTestSuites() : BuiltTree("Suites", "VSTest.slnx");

public sealed class PlatformSuites() : BuiltTree("Suites", "Platform.slnx", OnPlatform)
{
    public const string OnPlatform = "-p:OnPlatform=true";
}
