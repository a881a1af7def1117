using System.Reflection;
using System.Runtime.CompilerServices;

namespace Libraries;

/// <summary>What the JIT made of one method. <paramref name="Refusal"/> is null if it compiled.</summary>
internal sealed record Verdict(string Method, string? Refusal);

/// <summary>Has the JIT compile every method of an assembly, which is how invalid IL shows itself without being run.</summary>
internal static class JitCheck
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    public static Verdict[] CompileAll(Assembly assembly) =>
        [
            .. assembly
                .GetTypes()
                .SelectMany(type => type.GetMembers(Declared).OfType<MethodBase>())
                .Concat(assembly.ManifestModule.GetMethods(Declared))
                .Where(method => method.GetMethodBody() is not null)
                .AsParallel()
                .Select(method => new Verdict(Signature(method), Refusal(method))),
        ];

    /// <summary>Identifies a method across a rewrite, which may change its token.</summary>
    private static string Signature(MethodBase method)
    {
        string typeParameters = method.IsGenericMethod ? $"`{method.GetGenericArguments().Length}" : "";
        string parameters = string.Join(", ", method.GetParameters().Select(parameter => parameter.ParameterType));
        return $"{method.DeclaringType}::{method.Name}{typeParameters}({parameters}) {(method as MethodInfo)?.ReturnType}".TrimEnd();
    }

    private static string? Refusal(MethodBase method)
    {
        if (Generics.Close(method) is not { } closed)
        {
            return "No type arguments were found that meet its constraints.";
        }

        try
        {
            // PrepareMethod silently passes over a virtual method that has no entry point yet, and this gives it one.
            closed.MethodHandle.GetFunctionPointer();
            RuntimeHelpers.PrepareMethod(
                closed.MethodHandle,
                [.. Generics.ArgumentsOf(closed).Select(type => type.TypeHandle)]
            );
            return null;
        }
        catch (Exception refusal)
        {
            return $"{refusal.GetType().Name}: {refusal.Message}";
        }
    }
}
