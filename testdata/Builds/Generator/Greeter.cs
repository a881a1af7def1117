using Microsoft.CodeAnalysis;

[Generator]
public sealed class Greeter : IIncrementalGenerator
{
    public static string Built() => Flavour.Name();

    public void Initialize(IncrementalGeneratorInitializationContext context) =>
        context.RegisterPostInitializationOutput(output =>
            output.AddSource("Greeting.g.cs", "static class Greeting { public const string Text = \"hello\"; }")
        );
}
