// The library from F#:  dotnet build examples && dotnet fsi examples/kuramoto.fsx
// With the package on a feed,  #r "nuget: McCub"  replaces these references.
#I "bin/Debug/net10.0"
#r "LanguageExt.Core.dll"
#r "MathNet.Numerics.dll"
#r "McCub.Domain.dll"
#r "McCub.dll"

// Numbers convert to formulas and to laws.
#nowarn "3391"

open McCub
open type McCub.Notation

let x = State "x"
let sin, cos = E(Sin x), E(Cos x)

let kuramoto (sigma: float) =
    Model.Ito(x.From(1.0).Follows(0.3 + Cos x * sin - Sin x * cos, sigma))

for sigma in [ 0.4; 0.8 ] do
    let coherence = (kuramoto sigma).Solve(Sqrt(sin * sin + cos * cos), horizon = 2.0, tolerance = 1e-8)
    printfn "sigma=%g %O" sigma (coherence.ThrowIfFail())
