using Xunit.v3;

namespace ProfileScaler.Tests.Support;

/// <summary>Marks tests that compile or build a program. <c>--filter Builds!=programs</c> leaves them out.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class BuildsProgramsAttribute : Attribute, ITraitAttribute
{
    private const string Trait = "Builds";

    /// <summary>Fails a test that lacks the mark, so that the quick tests stay quick.</summary>
    public static void RequireOnCurrentTest()
    {
        var test = TestContext.Current.Test;
        Assert.True(
            test is null || test.Traits.ContainsKey(Trait),
            "This test builds a program. Mark it, or its class, with [BuildsPrograms]."
        );
    }

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Trait, "programs")];
}
