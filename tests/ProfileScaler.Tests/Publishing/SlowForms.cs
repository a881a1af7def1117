namespace ProfileScaler.Tests.Publishing;

/// <summary>Trimming and native compilation take minutes, so their tests run in a step of their own.</summary>
internal static class SlowForms
{
    private const string Variable = "PROFILESCALER_SLOW_FORMS";

    public static void SkipUnlessAskedFor() =>
        Assert.SkipWhen(
            string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Variable)),
            $"This form is slow to publish. Run '.ci/run publishing', or set {Variable}=1."
        );
}
