namespace Fdtd.Core.Solver.Cpu;

/// <summary>A flag passed as a type argument, so that the JIT removes the terms that it turns off.</summary>
internal interface ICompileTimeFlag
{
    static abstract bool IsOn { get; }
}

internal readonly struct With : ICompileTimeFlag
{
    public static bool IsOn => true;
}

internal readonly struct Without : ICompileTimeFlag
{
    public static bool IsOn => false;
}
