using System.Reflection;

namespace Libraries;

/// <summary>Finds type arguments for generic code, which the JIT compiles only when it has some.</summary>
internal static class Generics
{
    private static readonly Type[] Usual = [typeof(object), typeof(int), typeof(DayOfWeek)];

    /// <summary>The method with all type parameters filled in, or null if no arguments that were tried meet the constraints.</summary>
    public static MethodBase? Close(MethodBase method) =>
        Combinations(ArgumentsOf(method))
            .Select(arguments => TryClose(method, arguments))
            .FirstOrDefault(closed => closed is not null);

    /// <summary>The declaring type's arguments, and then the method's own. A global method has no type.</summary>
    public static Type[] ArgumentsOf(MethodBase method) =>
        [
            .. method.DeclaringType?.GetGenericArguments() ?? [],
            .. method.IsGenericMethod ? method.GetGenericArguments() : [],
        ];

    private static IEnumerable<Type[]> Combinations(Type[] parameters) =>
        parameters is [var first, .. var rest]
            ? Candidates(first)
                .SelectMany(candidate => Combinations(rest).Select(others => (Type[])[candidate, .. others]))
            :
            [
                [],
            ];

    /// <summary>A constraint such as <c>where T : SyntaxNode</c> is met by the very type that it names.</summary>
    private static IEnumerable<Type> Candidates(Type parameter) =>
        parameter
            .GetGenericParameterConstraints()
            .Where(constraint => constraint != typeof(ValueType) && constraint != typeof(Enum))
            .Select(constraint => constraint.ContainsGenericParameters ? OverObjects(constraint) : constraint)
            .OfType<Type>()
            .Concat(Usual);

    private static Type? OverObjects(Type open) =>
        open.IsGenericType
            ? IfConstraintsAllow(() =>
                open.GetGenericTypeDefinition()
                    .MakeGenericType([.. open.GetGenericArguments().Select(_ => typeof(object))])
            )
            : null;

    private static MethodBase? TryClose(MethodBase method, Type[] arguments) =>
        IfConstraintsAllow(() =>
        {
            Type? owner = method.DeclaringType;
            int ownersCount = owner?.GetGenericArguments().Length ?? 0;
            MethodBase member =
                ownersCount == 0
                    ? method
                    : (MethodBase)
                        owner!.MakeGenericType(arguments[..ownersCount]).GetMemberWithSameMetadataDefinitionAs(method);
            return method.IsGenericMethod ? ((MethodInfo)member).MakeGenericMethod(arguments[ownersCount..]) : member;
        });

    private static T? IfConstraintsAllow<T>(Func<T> instantiate)
        where T : class
    {
        try
        {
            return instantiate();
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
