// Written by scripts/write_types.py from the API's records. Do not edit.

export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        /**
         * Analysis
         * @description What the editor shows of a draft.
         */
        Analysis: {
            findings: components["schemas"]["Finding"][];
            receivers: {
                [key: string]: components["schemas"]["Receiver"];
            };
            cases?: {
                [key: string]: components["schemas"]["CaseVerdict"];
            };
            faults: components["schemas"]["FaultRecord"][];
            elements: {
                [key: string]: components["schemas"]["ElementState"];
            };
            systems: {
                [key: string]: components["schemas"]["SystemPressure"];
            };
            /** @description The receiver that was asked for. */
            detail: components["schemas"]["Detail"] | null;
        };
        /**
         * AssessedLevels
         * @description In whole decibels. The excess is over the background (BS 4142) or over the limit.
         */
        AssessedLevels: {
            specific_dba: number;
            rating_dba: number;
            excess_db: number;
        };
        /** AssessedSource */
        AssessedSource: {
            /** @description Its id; empty for the sum of the faint ones. */
            source: string;
            name: string;
            /** @description At the receiver, while it runs. */
            dba: number | null;
            /** @description Null where the method gives no credit for it. */
            on_time_pct: number | null;
            specific_dba: number | null;
            /** @description What it must lose for the period to pass, if every source loses its own. */
            reduction_db: number | null;
        };
        /** AssessmentRow */
        AssessmentRow: {
            /** @description The same in every period of one method. */
            key: string;
            label: string;
            value: string;
            note: string;
        };
        /** AssessmentTable */
        AssessmentTable: {
            case: string | null;
            case_name: string;
            method: string;
            period: string;
            /** @enum {string} */
            status: "pass" | "fail" | "silent";
            rows: components["schemas"]["AssessmentRow"][];
            sources: components["schemas"]["AssessedSource"][];
            note: string;
        };
        /**
         * BandErrors
         * @description Of the residuals that are not upper limits.
         */
        BandErrors: {
            count: number[];
            mean_db: (number | null)[];
            /** @description Their sample standard deviation; null for fewer than two. */
            spread_db: (number | null)[];
        };
        /** Block */
        Block: {
            /** @description The part that the block is about. */
            id: string;
            name: string;
            kind: string;
            kind_label: string;
            /** @description Size, flow, velocity and pressure drop, where the part has them. */
            facts: components["schemas"]["SheetInput"][];
            rows: components["schemas"]["Row"][];
        };
        /**
         * CalculatorAnswer
         * @description The first figure is the answer itself.
         */
        CalculatorAnswer: {
            figures: components["schemas"]["CalculatorFigure"][];
            spectra: components["schemas"]["CalculatorSpectrum"][];
            notes: string[];
            method: components["schemas"]["MethodRecord"];
        };
        /** CalculatorDescription */
        CalculatorDescription: {
            key: string;
            title: string;
            summary: string;
            fields: components["schemas"]["FormField"][];
            example: {
                [key: string]: unknown;
            };
            method: components["schemas"]["MethodRecord"];
        };
        /** CalculatorFigure */
        CalculatorFigure: {
            label: string;
            value: number | string | null;
            unit: string;
        };
        /** CalculatorSpectrum */
        CalculatorSpectrum: {
            label: string;
            values: (number | null)[];
            unit: string;
        };
        /** CaseChange */
        CaseChange: {
            id: string;
            name: string;
            receivers: components["schemas"]["ReceiverChange"][];
            /** @description How many of them have another level or verdict, helper spaces apart. */
            differing: number;
        };
        /** CaseLevels */
        CaseLevels: {
            name: string;
            receivers: {
                [key: string]: components["schemas"]["ReceiverResult"];
            };
            elements: {
                [key: string]: components["schemas"]["ElementResult"];
            };
            systems: {
                [key: string]: components["schemas"]["SystemPressure"];
            };
        };
        /** CaseSounds */
        CaseSounds: {
            case: string;
            name: string;
            sounds: components["schemas"]["Sound"][];
        };
        /** CaseVerdict */
        CaseVerdict: {
            name: string;
            receivers: {
                [key: string]: components["schemas"]["ReceiverVerdict"];
            };
        };
        /**
         * CatalogueNc
         * @description By appendix E of AHRI 885, which assumes a duct, a ceiling and a room. It is no prediction.
         */
        CatalogueNc: {
            discharge: string | null;
            radiated: string | null;
        };
        /** ChanceChange */
        ChanceChange: {
            id: string;
            name: string;
            before: components["schemas"]["ReceiverUncertainty"] | null;
            after: components["schemas"]["ReceiverUncertainty"] | null;
        };
        /** Checklist */
        Checklist: {
            items: components["schemas"]["ChecklistItem"][];
        };
        /**
         * ChecklistItem
         * @description `key` is A1 to A14, B1 to B8, or `-` for faults that belong to none. `wanted` is the data to ask for.
         */
        ChecklistItem: {
            key: string;
            group: string;
            title: string;
            wanted: string;
            /** @enum {string} */
            status: "missing" | "assumed" | "not_modelled" | "given" | "not_applicable";
            status_label: string;
            places: components["schemas"]["ChecklistPlace"][];
        };
        /**
         * ChecklistPlace
         * @description `at` is the part's id, or null for the design itself.
         */
        ChecklistPlace: {
            at: string | null;
            name: string;
            /** @enum {string} */
            status: "missing" | "assumed";
            message: string;
        };
        /** Choice */
        Choice: {
            value: string;
            label: string;
        };
        /** ChosenSilencer */
        ChosenSilencer: {
            option: string;
            name: string;
            cost: number | null;
            face_mm: number[] | null;
            face_diameter_mm: number | null;
            length_m: number | null;
            velocity_m_s: number | null;
            pressure_drop_pa: number | null;
            attenuation_db: (number | null)[] | null;
            generated_lw_db: (number | null)[] | null;
            estimate: boolean;
            slot: string;
            system: string;
            proposed_after: string | null;
            locked: boolean;
        };
        /** Commissioning */
        Commissioning: {
            explanations: components["schemas"]["ExplanationRecord"][];
            summary: string;
            trial: string | null;
            measurements: components["schemas"]["ComparedMeasurement"][];
            /** @description The rooms and site receivers that have a criterion and no measurement. */
            unmeasured: components["schemas"]["Unmeasured"][];
            errors: components["schemas"]["BandErrors"];
            /** @description To be shown beside any figure of uncertainty. */
            caution: string;
        };
        /** CommissioningReply */
        CommissioningReply: {
            /** @description Null if there is no finished measurement. */
            commissioning: components["schemas"]["Commissioning"] | null;
            /** @description Of the measurements. One with a fault is left out. */
            faults: components["schemas"]["FaultRecord"][];
        };
        /**
         * ComparedMeasurement
         * @description One measurement, with its levels to 0.1 dB.
         */
        ComparedMeasurement: {
            name: string;
            case: string;
            date: string | null;
            instrument: string | null;
            lp_db: (number | null)[];
            upper_limit: boolean[];
            rated_db: (number | null)[];
            predicted_db: (number | null)[];
            residual_db: (number | null)[];
            dba: number | null;
            criterion: string | null;
            rating_label: string | null;
            margin_db: number | null;
            /** @enum {string} */
            status: "pass" | "fail" | "inconclusive" | "no_criterion";
            tones: components["schemas"]["Tone"][] | null;
            ansi_tones: components["schemas"]["Tone"][] | null;
            id: string;
            receiver: string;
            receiver_name: string;
            /** @description Null in a design without cases. */
            case_name: string | null;
            readings: components["schemas"]["PositionReading"][];
            mean_db: (number | null)[];
            background_db: (number | null)[] | null;
            reverberation_s: (number | null)[] | null;
            is_standardised: boolean;
            /** @description What the residual is of: `lp_db`, or `rated_db` if that was carried to the room as designed. */
            compared_db: (number | null)[];
            limit_db: (number | null)[] | null;
            predicted_label: string | null;
            measured_deviation_db: (number | null)[];
            predicted_deviation_db: (number | null)[];
            /** @description Twice the standard deviation of the residual, from those of the measurement and the prediction. */
            tolerance_db: (number | null)[];
            /** @description Whether the residual is known to lie beyond the tolerance. */
            significant: boolean[];
            remarks: string[];
        };
        /**
         * Confidence
         * @description What sampling says of the answer or, without one, of the closest choice. Values are in the objective's unit.
         */
        Confidence: {
            /** @description The one with the least to spare comes first. */
            receivers: {
                [key: string]: components["schemas"]["ReceiverChance"];
            };
            /** @description Of the best choice found that only passes the calculation. */
            value_without: number;
            extra: number | null;
            price: string | null;
            /** @description Where there is no answer: the choice that falls least short. It passes the calculation. */
            closest: components["schemas"]["SelectionPlan"] | null;
            note: string;
        };
        /** CriterionVerdict */
        CriterionVerdict: {
            criterion: string;
            rating_label: string | null;
            margin_db: number | null;
            fails: boolean;
        };
        /** Curve */
        Curve: {
            label: string;
            values: (number | null)[];
        };
        /** CutBarrier */
        CutBarrier: {
            id: string;
            name: string;
            from_m: number;
            to_m: number;
            height_m: number;
            path_difference_m: number;
            governs: boolean;
        };
        /** DefaultDeviation */
        DefaultDeviation: {
            label: string;
            basis: string;
            /** @description Null where it is only a share of the loss. */
            deviation_db: (number | null)[] | null;
            /** @description The deviation is at most this share of the row's loss. */
            share_of_loss: number | null;
        };
        /**
         * Detail
         * @description One receiver in full.
         */
        Detail: {
            name: string;
            /** @enum {string} */
            kind: "room" | "site" | "crosstalk";
            case: string | null;
            is_helper: boolean;
            criterion: string | null;
            criteria: components["schemas"]["CriterionVerdict"][];
            unbalanced: boolean;
            assessment: components["schemas"]["AssessedLevels"] | null;
            /** @enum {string} */
            status: "pass" | "fail" | "no_criterion" | "incomplete" | "silent";
            passes: boolean | null;
            lp_db: (number | null)[];
            dba: number | null;
            nc: number | null;
            nc_label: string | null;
            rating_label: string | null;
            margin_db: number | null;
            governing_band_hz: number | null;
            governing_source: string | null;
            id: string;
            sentence: string;
            dbc: number | null;
            ratings: components["schemas"]["Rating"][];
            limit_db: (number | null)[] | null;
            required_loss_db: (number | null)[] | null;
            listener: components["schemas"]["Listener"] | null;
            listeners: components["schemas"]["ListenerResult"][];
            reverberation: components["schemas"]["Reverberation"][];
            shares: components["schemas"]["Share"][];
            machines: components["schemas"]["Machine"][];
            arrivals: components["schemas"]["WayIn"][];
            route_ids: string[];
            curves: components["schemas"]["Curve"][];
            assessments: components["schemas"]["AssessmentTable"][];
            sheet: components["schemas"]["Section"][];
            methods: {
                [key: string]: components["schemas"]["MethodRecord"];
            };
        };
        /**
         * DoubtOrigin
         * @description One draw: an input, or several that err together.
         */
        DoubtOrigin: {
            label: string;
            /** @description Those that matter most to this receiver, the foremost first. */
            parts: components["schemas"]["DoubtedPart"][];
            more_parts: number;
            /** @description Of the parts, as one text. */
            names: string;
            /** @description Of the variance of the receiver's margin, to the nearest 0.05. */
            share: number;
            stated: boolean;
            advice: string | null;
        };
        /** DoubtedPart */
        DoubtedPart: {
            id: string;
            name: string;
        };
        /** DrawingPage */
        DrawingPage: {
            page: number;
            label: string;
            width: number;
            height: number;
            line_count: number;
            texts: components["schemas"]["SheetText"][];
            /** @description The likeliest first. */
            scales: components["schemas"]["StatedScale"][];
            /** @description Times N, it gives the scale 1:N. Null where the file has no size on paper. */
            metres_per_unit_at_full_size: number | null;
            notes: string[];
        };
        /** ElementResult */
        ElementResult: {
            after: string | null;
            flow_m3h: number | null;
            velocity_m_s: number | null;
            pressure_drop_pa: number | null;
            width_mm: number | null;
            height_mm: number | null;
            diameter_mm: number | null;
            catalogue_nc?: components["schemas"]["CatalogueNc"];
            lw_dba?: number | null;
            attenuation_db: (number | null)[];
            generated_lw_db: (number | null)[];
            lw_in_db: (number | null)[];
            lw_out_db: (number | null)[];
        };
        /** ElementState */
        ElementState: {
            /** @description The element upstream, with the default applied. */
            after: string | null;
            flow_m3h: number | null;
            velocity_m_s: number | null;
            /** @description Null if it is not known. */
            pressure_drop_pa: number | null;
            width_mm: number | null;
            height_mm: number | null;
            diameter_mm: number | null;
            /** @description Of a box with ratings. */
            catalogue_nc?: components["schemas"]["CatalogueNc"];
            /** @description Of a duct with a route on the plan: the A-weighted power that leaves it. Null if it is silent or not known. */
            lw_dba?: number | null;
        };
        /** ExplanationRecord */
        ExplanationRecord: {
            /** @description What names it when it is adopted. */
            key: string;
            at: string;
            name: string;
            /** @description The kind of noise or loss. */
            row: string;
            sentence: string;
            /** @description To the noise or to the loss. */
            change_db: (number | null)[];
            deviation_db: (number | null)[];
            /** @description The share of the squared residuals, in all measured rooms together, that it removes. */
            explained: number;
            advice: string;
            adoptable: boolean;
            /** @description What the `trial` shows if this one is right. */
            if_switched_off: string | null;
        };
        /** FaultRecord */
        FaultRecord: {
            code: string;
            /** @description The id of the part; null for the design itself. */
            at: string | null;
            /** @description A dotted path such as `passes.room`. */
            field: string | null;
            message: string;
            /** @description The case in which it arises, if not in the design as drawn. */
            case?: string;
        };
        /** FieldChange */
        FieldChange: {
            label: string;
            unit: string;
            choices: {
                [key: string]: string;
            };
            before_text: string;
            after_text: string;
            /** @description Its keys in the design file, joined by dots. */
            field: string;
            before: unknown;
            after: unknown;
        };
        /**
         * Finding
         * @description All the places that share one code.
         */
        Finding: {
            code: string;
            /** @enum {string} */
            severity: "warning" | "assumption";
            title: string;
            advice: string;
            places: components["schemas"]["FindingPlace"][];
        };
        /** FindingPlace */
        FindingPlace: {
            at: string;
            name: string;
            acknowledged: string | null;
            message: string;
            /** @description A dotted path within the part, if one field is to blame. */
            field: string | null;
            /** @description The cases in which it arises, if only in some. The message names them. */
            cases: string[];
        };
        /** Form */
        Form: {
            kind: string;
            label: string;
            id_prefix: string;
            symbol: string;
            search_words: string[];
            ends_route: boolean;
            catalog: string[];
            fields: components["schemas"]["FormField"][];
            presets: components["schemas"]["FormPreset"][];
        };
        /**
         * FormField
         * @description One field of a form. Its default and its limits are in the stored unit, which `unit` names.
         */
        FormField: {
            name: string;
            label: string;
            help: string;
            /** @enum {string} */
            type: "text" | "number" | "integer" | "boolean" | "choice" | "criterion" | "criteria" | "reference" | "spectrum" | "number_or_spectrum" | "number_by_room" | "vector" | "object" | "list";
            unit: string;
            required: boolean;
            derived_from: string | null;
            default: unknown;
            min: number | null;
            max: number | null;
            choices: components["schemas"]["Choice"][];
            refers: string | null;
            components: string[];
            group: string;
            advanced: boolean;
            when: components["schemas"]["ShownWhen"] | null;
            fields: components["schemas"]["FormField"][];
            item: ("object" | "vector") | null;
        };
        /**
         * FormPreset
         * @description A named starting point: a new part of the form's kind with these fields.
         */
        FormPreset: {
            key: string;
            label: string;
            search_words: string[];
            fields: {
                [key: string]: unknown;
            };
        };
        /** Forms */
        Forms: {
            elements: {
                [key: string]: components["schemas"]["Form"];
            };
            paths: {
                [key: string]: components["schemas"]["Form"];
            };
            machines: {
                [key: string]: components["schemas"]["Form"];
            };
            parts: {
                [key: string]: components["schemas"]["Form"];
            };
        };
        /** GroundStretch */
        GroundStretch: {
            from_m: number;
            to_m: number;
            flow_resistivity_kpa_s_m2: number;
        };
        /** HeardTone */
        HeardTone: {
            fan: string;
            frequency_hz: number;
            /** @description It is a part of its band's level, not an addition to it. */
            lp_db: number;
        };
        /**
         * JudgedLine
         * @description `complies` is by the schedule and `rooms_pass` by the calculation. Each is null where the offer does not say.
         */
        JudgedLine: {
            slot: string;
            tag: string;
            type: string | null;
            offered: boolean;
            model: string | null;
            complies: boolean | null;
            shortfalls: string[];
            rooms_pass: boolean | null;
            margin_db: number | null;
            tightest: string | null;
        };
        /**
         * JudgedOffers
         * @description `passes` is that of the whole design with the offers in it, pressure budgets included.
         */
        JudgedOffers: {
            complies: boolean | null;
            passes: boolean | null;
            summary: string;
            lines: components["schemas"]["JudgedLine"][];
            notes: components["schemas"]["SelectionRemark"][];
        };
        /**
         * LevelMap
         * @description A grid over a room's floor or the site; `values[j][i]` holds at `x_m[i]`, `y_m[j]`.
         */
        LevelMap: {
            x_m: number[];
            y_m: number[];
            height_m: number;
            /** @enum {string} */
            quantity: "NC" | "NR" | "RC" | "dBA" | "dBC";
            values: (number | null)[][];
            limit: number | null;
        };
        /**
         * LevelSpread
         * @description The levels that 5 % of the draws stay below, and that 95 % do. Null for a target on a level difference.
         */
        LevelSpread: {
            dba_5: number | null;
            dba_95: number | null;
            lp_5_db: (number | null)[];
            lp_95_db: (number | null)[];
            /** @description `dba_95` as it is printed: in whole decibels, rounded up. */
            level_95: string;
        };
        /** Listener */
        Listener: {
            position_m: number[];
            /** @description Whether it is the worst point found at ear height, and not one that was given. */
            searched: boolean;
        };
        /** ListenerResult */
        ListenerResult: {
            position_m: number[];
            rating_label: string | null;
            margin_db: number | null;
        };
        /** Machine */
        Machine: {
            equipment: string;
            share: number;
        };
        /**
         * MeasuredLevels
         * @description Null is a band that was not measured, or that has no prediction.
         */
        MeasuredLevels: {
            name: string;
            case: string;
            date: string | null;
            instrument: string | null;
            /** @description The energy mean of the readings, corrected for the background. */
            lp_db: (number | null)[];
            /** @description For each band, whether the background was so near that the plant may be quieter still. */
            upper_limit: boolean[];
            /** @description `lp_db`, standardised if the measurement asks for that. */
            rated_db: (number | null)[];
            /** @description The plant alone, in the measurement's case. */
            predicted_db: (number | null)[];
            /** @description Measured less predicted. */
            residual_db: (number | null)[];
            dba: number | null;
            criterion: string | null;
            /** @description It starts with ≤ where an upper limit sets it, and with ≥ where a band is missing. */
            rating_label: string | null;
            /** @description Without the safety margin, and with upper limits taken as levels. */
            margin_db: number | null;
            /** @enum {string} */
            status: "pass" | "fail" | "inconclusive" | "no_criterion";
            /** @description By ISO 1996-2. Null if no reading is in third octaves. */
            tones: components["schemas"]["Tone"][] | null;
            /** @description By ANSI S12.9 part 4, which finds those and more. */
            ansi_tones: components["schemas"]["Tone"][] | null;
        };
        /** MeasurementChange */
        MeasurementChange: {
            before: components["schemas"]["ComparedMeasurement"] | null;
            after: components["schemas"]["ComparedMeasurement"] | null;
        };
        /** MethodRecord */
        MethodRecord: {
            title: string;
            formula: string;
            source: string;
            range: string;
            estimate: boolean;
        };
        /** NamedRoom */
        NamedRoom: {
            id: string;
            name: string;
        };
        /** OverallUncertainty */
        OverallUncertainty: {
            draws: number;
            /** @description Show it wherever one of these figures appears. */
            note: string;
            limits: string;
            /** @description That every receiver with a criterion passes at once; null for a draft with faults. */
            all_pass_probability: number | null;
            all_chance: string | null;
            /** @description Those that the design uses. */
            defaults: components["schemas"]["DefaultDeviation"][];
            /** @description A revision keeps only those that the design states. */
            rows: components["schemas"]["RowDeviation"][];
        };
        /** PageSize */
        PageSize: {
            /** @description Counted from 1. */
            page: number;
            /** @description The PDF's own name for the page, if it has one. */
            label: string;
            width: number;
            height: number;
        };
        /** PartChange */
        PartChange: {
            /** @description Null for the design's own fields. */
            id: string | null;
            name: string;
            kind_label: string;
            /** @enum {string} */
            change: "added" | "removed" | "changed";
            fields: components["schemas"]["FieldChange"][];
        };
        /** PlanDrawing */
        PlanDrawing: {
            /** @description The file's SHA-256, for a storey's `sheet.drawing`. */
            drawing: string;
            file_name: string;
            /** @enum {string} */
            kind: "pdf" | "dxf" | "image";
            pages: components["schemas"]["PageSize"][];
        };
        /** PositionReading */
        PositionReading: {
            name: string;
            lp_db: (number | null)[];
        };
        /** Programme */
        Programme: {
            /** @description Empty while the receiver has no result. */
            cases: components["schemas"]["CaseSounds"][];
            /** @description To set the volume by. */
            reference: components["schemas"]["Sound"];
            /** @description It gives any of these sounds, for their `lp_db` and `tones`. */
            wav_url: string;
        };
        /**
         * RankedCandidate
         * @description `within_budget`, `fits` and `passes` are null where the data do not say.
         *
         *     `values` is the option to write into the slot, if the slot does not hold it as it is.
         */
        RankedCandidate: {
            option: string;
            name: string;
            cost: number | null;
            face_mm: number[] | null;
            face_diameter_mm: number | null;
            length_m: number | null;
            velocity_m_s: number | null;
            pressure_drop_pa: number | null;
            attenuation_db: (number | null)[] | null;
            generated_lw_db: (number | null)[] | null;
            estimate: boolean;
            margin_db: number | null;
            governing_receiver: string | null;
            governing_case: string | null;
            governing_band_hz: number | null;
            balanced: boolean;
            within_budget: boolean | null;
            fits: boolean | null;
            passes: boolean | null;
            values: {
                [key: string]: unknown;
            } | null;
        };
        /** Rating */
        Rating: {
            label: string;
            value: string;
            note: string;
        };
        /**
         * Receiver
         * @description A receiver with its levels to 0.1 dB.
         */
        Receiver: {
            name: string;
            /** @enum {string} */
            kind: "room" | "site" | "crosstalk";
            case: string | null;
            is_helper: boolean;
            criterion: string | null;
            criteria: components["schemas"]["CriterionVerdict"][];
            unbalanced: boolean;
            assessment: components["schemas"]["AssessedLevels"] | null;
            /** @enum {string} */
            status: "pass" | "fail" | "no_criterion" | "incomplete" | "silent";
            passes: boolean | null;
            lp_db: (number | null)[];
            dba: number | null;
            nc: number | null;
            nc_label: string | null;
            rating_label: string | null;
            margin_db: number | null;
            governing_band_hz: number | null;
            governing_source: string | null;
        };
        /** ReceiverChance */
        ReceiverChance: {
            name: string;
            aim_pct: number;
            pass_probability: number;
            chance: string;
            /** @description With the best choice that only passes the calculation. */
            chance_without: string;
            /** @description The chance, rounded down to 5 %: an aim that this choice meets. */
            reached_pct: number;
        };
        /** ReceiverChange */
        ReceiverChange: {
            id: string;
            name: string;
            /** @description On every side that has it, it is a void or the like without a criterion. */
            is_helper: boolean;
            before: components["schemas"]["Receiver"] | components["schemas"]["ReceiverVerdict"] | null;
            after: components["schemas"]["Receiver"] | components["schemas"]["ReceiverVerdict"] | null;
            /** @description The name of the case that governs; null without cases, and within one case. */
            before_case: string | null;
            after_case: string | null;
            /** @description After less before; null if either is unknown or silent, or if they are of different cases. */
            dba_change_db: number | null;
            lp_change_db: (number | null)[];
        };
        /**
         * ReceiverResult
         * @description A receiver with its levels unrounded.
         */
        ReceiverResult: {
            name: string;
            /** @enum {string} */
            kind: "room" | "site" | "crosstalk";
            case: string | null;
            is_helper: boolean;
            criterion: string | null;
            criteria: components["schemas"]["CriterionVerdict"][];
            unbalanced: boolean;
            assessment: components["schemas"]["AssessedLevels"] | null;
            /** @enum {string} */
            status: "pass" | "fail" | "no_criterion" | "incomplete" | "silent";
            passes: boolean | null;
            lp_db: (number | null)[];
            dba: number | null;
            nc: number | null;
            nc_label: string | null;
            rating_label: string | null;
            margin_db: number | null;
            governing_band_hz: number | null;
            dbc: number | null;
            /** @description Only when asked for, and only among the governing results. Null if nothing reaches it. */
            uncertainty?: components["schemas"]["ReceiverUncertainty"] | null;
            /** @description By id, if it has any. Each is compared with the prediction of its own case. */
            measurements?: {
                [key: string]: components["schemas"]["MeasuredLevels"];
            };
        };
        /**
         * ReceiverUncertainty
         * @description Its levels are those of its governing case. Its chance and margin cover every case.
         */
        ReceiverUncertainty: {
            dba_5: number | null;
            dba_95: number | null;
            lp_5_db: (number | null)[];
            lp_95_db: (number | null)[];
            level_95: string;
            name: string;
            is_helper: boolean;
            /** @description Without the safety margin; null without a criterion. */
            pass_probability: number | null;
            chance: string | null;
            /** @description The margin that 95 % of the draws have at least, without the safety margin. */
            margin_95_db: number | null;
            /** @description The same as it is printed: in whole decibels, rounded down. */
            margin_95: string;
            /** @description Empty unless the design has cases. */
            cases: {
                [key: string]: components["schemas"]["LevelSpread"];
            };
            origins: components["schemas"]["DoubtOrigin"][];
        };
        /**
         * ReceiverVerdict
         * @description A room, a receiver on the site or a crosstalk path with a target, in one case.
         */
        ReceiverVerdict: {
            name: string;
            /** @enum {string} */
            kind: "room" | "site" | "crosstalk";
            /** @description The case that these figures are of; null in a design without cases. */
            case: string | null;
            /** @description A void, plant room or enclosure without a criterion, which counts and tables leave out. */
            is_helper: boolean;
            /** @description Of several, the one that governs. */
            criterion: string | null;
            /** @description Each one's verdict, if there are several. */
            criteria: components["schemas"]["CriterionVerdict"][];
            /** @description It fails a criterion such as RC-30(N) by the shape of its spectrum, whatever the margin. */
            unbalanced: boolean;
            assessment: components["schemas"]["AssessedLevels"] | null;
            /**
             * @description Only `pass` means that the criterion is met: `silent` is a receiver that nothing reaches.
             * @enum {string}
             */
            status: "pass" | "fail" | "no_criterion" | "incomplete" | "silent";
            /** @description Whether the criterion is not exceeded, which is also true of a silent receiver. */
            passes: boolean | null;
            lp_db: (number | null)[];
            dba: number | null;
            nc: number | null;
            nc_label: string | null;
            /** @description The result in the criterion's own terms: NC-34, NR-35, RC-33(N), 41.4 dBA. */
            rating_label: string | null;
            /** @description Criterion less safety margin less level, in the governing band; negative fails. */
            margin_db: number | null;
            governing_band_hz: number | null;
        };
        /**
         * Results
         * @description The result of a valid design. Spectra run from 63 Hz to 8 kHz, and null is silence.
         */
        Results: {
            name: string;
            cases?: {
                [key: string]: components["schemas"]["CaseLevels"];
            };
            receivers: {
                [key: string]: components["schemas"]["ReceiverResult"];
            };
            elements: {
                [key: string]: components["schemas"]["ElementResult"];
            };
            systems: {
                [key: string]: components["schemas"]["SystemPressure"];
            };
            warnings: components["schemas"]["WarningRecord"][];
            between_rooms: components["schemas"]["RoomPair"][];
            /** @description Only when asked for. */
            uncertainty?: components["schemas"]["OverallUncertainty"];
        };
        /** Reverberation */
        Reverberation: {
            label: string;
            seconds: (number | null)[];
        };
        /**
         * RoomPair
         * @description The paths that lead straight from one room to another, and the level difference of them all.
         */
        RoomPair: {
            from: components["schemas"]["NamedRoom"];
            to: components["schemas"]["NamedRoom"];
            level_difference_db: (number | null)[];
            grade: string;
            governing_band_hz: number;
            curve_db: (number | null)[];
            paths: components["schemas"]["RoomPath"][];
            /** @description Whether either room is a helper space, so that tables of Dr leave the pair out. */
            is_helper: boolean;
        };
        /** RoomPath */
        RoomPath: {
            level_difference_db: (number | null)[];
            grade: string;
            governing_band_hz: number;
            curve_db: (number | null)[];
            id: string;
            name: string;
            kind: string;
            kind_label: string;
            lp_db: (number | null)[];
            route_ids: string[];
        };
        /** Row */
        Row: {
            /**
             * @description A loss is subtracted; generated and carried levels are added on energy; a level is the running result.
             * @enum {string}
             */
            role: "generated" | "carried" | "loss" | "level" | "total" | "limit" | "required" | "info";
            /**
             * @description Empty for a difference or a coefficient.
             * @enum {string}
             */
            quantity: "Lw" | "Lp" | "";
            label: string;
            values: (number | null)[];
            dba: number | null;
            /** @description A key of `methods`. */
            method: string | null;
            /** @description What was put into the method's formula, in the formula's own units. */
            inputs: components["schemas"]["SheetInput"][];
            /** @description Indexes of the bands that lie beyond the source's table. */
            extrapolated: number[];
            /** @description The key of the section that a carried level comes from, if the sheet has it. */
            refers_to: string | null;
        };
        /**
         * RowDeviation
         * @description The standard deviation of one row of the calculation, in the first case that has the row.
         */
        RowDeviation: {
            id: string;
            name: string;
            label: string;
            /**
             * @description The one in which the part may state its own.
             * @enum {string}
             */
            field: "uncertainty_db" | "loss_uncertainty_db" | "passes.loss_uncertainty_db" | "effect_uncertainty_db";
            /** @description The id of the element that a branch's split leads to. */
            leg: string | null;
            stated: boolean;
            deviation_db: (number | null)[];
        };
        /** Section */
        Section: {
            key: string;
            /** @description 1, 2, 3 … in the order printed. */
            number: number;
            title: string;
            blocks: components["schemas"]["Block"][];
        };
        /** SectionEnd */
        SectionEnd: {
            id: string;
            name: string;
            height_m: number;
        };
        /** SectionRow */
        SectionRow: {
            /** @enum {string} */
            role: "generated" | "carried" | "loss" | "level" | "total" | "limit" | "required" | "info";
            label: string;
            values: (number | null)[];
            dba: number | null;
        };
        /** SelectionForm */
        SelectionForm: {
            fields: components["schemas"]["FormField"][];
            catalogs: {
                [key: string]: string;
            };
        };
        /** SelectionJobResult */
        SelectionJobResult: {
            cost: number | null;
            choices: {
                [key: string]: string | null;
            } | null;
            pressure_drop_pa: number | null;
            life_cycle_cost: number | null;
            least_margin_db: number | null;
            tightest_receiver: string | null;
            tightest_case: string | null;
            systems: {
                [key: string]: components["schemas"]["SystemDrop"];
            };
            schedule: components["schemas"]["ChosenSilencer"][];
            notes: components["schemas"]["SelectionRemark"][];
            design?: {
                [key: string]: unknown;
            };
            feasible: boolean | null;
            /** @enum {string} */
            status: "optimal" | "feasible" | "infeasible" | "unknown";
            summary: string;
            objective: string;
            /** @enum {string} */
            cost_basis: "price" | "volume";
            lower_bound: number | null;
            gap_pct: number | null;
            reasons: components["schemas"]["SelectionRemark"][];
            alternatives: components["schemas"]["SelectionPlan"][];
            confidence: components["schemas"]["Confidence"] | null;
            /** @description Of the design that was searched. */
            etag: string;
        };
        /** SelectionPlan */
        SelectionPlan: {
            cost: number | null;
            choices: {
                [key: string]: string | null;
            } | null;
            pressure_drop_pa: number | null;
            life_cycle_cost: number | null;
            least_margin_db: number | null;
            tightest_receiver: string | null;
            tightest_case: string | null;
            systems: {
                [key: string]: components["schemas"]["SystemDrop"];
            };
            schedule: components["schemas"]["ChosenSilencer"][];
            notes: components["schemas"]["SelectionRemark"][];
            design?: {
                [key: string]: unknown;
            };
        };
        /**
         * SelectionRemark
         * @description `cases` are those that it arises in, where the design has any and that is known.
         */
        SelectionRemark: {
            code: string;
            at: string[];
            cases?: string[];
            message: string;
        };
        /** Share */
        Share: {
            source: string;
            name: string;
            kind: string;
            kind_label: string;
            equipment: string | null;
            through: string | null;
            through_alone: boolean;
            breakout: string | null;
            via: string;
            count?: number;
            lp_db: (number | null)[];
            dba: number | null;
            /** @description Its fraction of the energy in the governing band. */
            share: number;
            band_shares: number[];
            /** @description The loss that this source alone would need to meet the criterion. */
            required_loss_db: (number | null)[] | null;
        };
        /** SheetInput */
        SheetInput: {
            symbol: string;
            label: string;
            value: number | string | (number | null)[] | null;
            /** @description The unit of `value`, which is SI for every reader. */
            unit: string;
        };
        /** SheetText */
        SheetText: {
            text: string;
            box: number[];
            height: number;
            angle_deg: number;
        };
        /**
         * ShownWhen
         * @description `field` is a sibling, or else a field of the part. Unset, it counts as its default.
         */
        ShownWhen: {
            field: string;
            values: string[];
        };
        /** SiteMap */
        SiteMap: {
            x_m: number[];
            y_m: number[];
            height_m: number;
            /** @enum {string} */
            quantity: "NC" | "NR" | "RC" | "dBA" | "dBC";
            values: (number | null)[][];
            limit: number | null;
            note: string;
        };
        /**
         * SiteSection
         * @description The vertical plane through a source and a receiver. Distances are along the ground from the source.
         */
        SiteSection: {
            source: components["schemas"]["SectionEnd"];
            receiver: components["schemas"]["SectionEnd"];
            distance_m: number;
            barriers: components["schemas"]["CutBarrier"][];
            ground: components["schemas"]["GroundStretch"][];
            ray_m: number[][];
            rows: components["schemas"]["SectionRow"][];
        };
        /**
         * SlotSpecification
         * @description The self-noise and drop allowed hold at `flow_m3h`, and are such that every case passes.
         *
         *     `loss_cases`, `noise_cases` and `drop_case` name the case that sets each figure. The power entering and
         *     `governed_by` are those of the case that sets the loss.
         */
        SlotSpecification: {
            slot: string;
            flow_m3h: number;
            entering_lw_db: (number | null)[];
            required_loss_db: (number | null)[];
            allowed_noise_lw_db: (number | null)[];
            allowed_drop_pa: number | null;
            governed_by: (string | null)[];
            loss_cases: (string | null)[];
            noise_cases: (string | null)[];
            drop_case: string | null;
            /** @enum {string} */
            cost_basis: "price" | "volume";
            candidates: components["schemas"]["RankedCandidate"][];
            notes: components["schemas"]["SelectionRemark"][];
        };
        /** Sound */
        Sound: {
            /** @enum {string} */
            kind: "designed" | "without_silencers" | "criterion" | "option" | "reference";
            label: string;
            rating_label: string | null;
            dba: number | null;
            lp_db: (number | null)[];
            tones: components["schemas"]["HeardTone"][];
        };
        /** StatedScale */
        StatedScale: {
            label: string;
            metres_per_unit: number;
            /** @enum {string} */
            source: "text" | "viewport" | "units";
            /** @description Where it is written, or the part of the page for which it holds. */
            box: number[] | null;
        };
        /**
         * SystemDrop
         * @description The most that silencers take on one route. If that is null, the budget is not known to hold.
         *
         *     Both figures are those of `case`: the one nearest its budget, or else with the greatest drop.
         */
        SystemDrop: {
            case: string | null;
            silencer_drop_pa: number | null;
            budget_pa: number | null;
        };
        /**
         * SystemPressure
         * @description A system's airflow and pressure drops. Each drop is the sum of those that are known.
         */
        SystemPressure: {
            flow_m3h: number;
            worst_route_drop_pa: number;
            worst_route_end: string;
            worst_route_silencer_drop_pa: number;
            max_silencer_drop_pa: number;
            silencers_without_drop: string[];
        };
        /**
         * TenderFigures
         * @description The least loss, and the greatest self-noise and drop. The drop is null if nothing is known to limit it.
         */
        TenderFigures: {
            attenuation_db: number[];
            generated_lw_db: number[];
            pressure_drop_pa: number | null;
        };
        /** TenderPlace */
        TenderPlace: {
            slot: string;
            tag: string;
            location: string;
        };
        /**
         * TenderSchedule
         * @description `feasible` is true if the design passes with exactly these figures, and null if that is not settled.
         */
        TenderSchedule: {
            feasible: boolean | null;
            summary: string;
            slots: {
                [key: string]: components["schemas"]["TenderFigures"] | null;
            };
            types: components["schemas"]["TenderType"][];
            not_needed: components["schemas"]["TenderPlace"][];
            reasons: components["schemas"]["SelectionRemark"][];
            notes: components["schemas"]["SelectionRemark"][];
        };
        /**
         * TenderType
         * @description Slots with the same duty and figures.
         */
        TenderType: {
            attenuation_db: number[];
            generated_lw_db: number[];
            pressure_drop_pa: number | null;
            flow_m3h: number;
            /** @enum {string} */
            direction: "forward" | "reverse";
            width_mm: number | null;
            height_mm: number | null;
            diameter_mm: number | null;
            length_mm: number | null;
            space_width_mm: number | null;
            space_height_mm: number | null;
            space_length_mm: number | null;
            name: string;
            places: components["schemas"]["TenderPlace"][];
            size: string;
            /** @enum {string} */
            met_by: "product" | "generic" | "none";
            remarks: string[];
        };
        /** Tone */
        Tone: {
            band_hz: number;
            /** @description Over the two neighbouring third octaves: the louder by ISO, and their mean by ANSI. */
            excess_db: number;
            /** @description It was there with the plant off too. */
            in_background: boolean;
        };
        /** Uncertainty */
        Uncertainty: {
            draws: number;
            note: string;
            limits: string;
            all_pass_probability: number | null;
            all_chance: string | null;
            defaults: components["schemas"]["DefaultDeviation"][];
            rows: components["schemas"]["RowDeviation"][];
            /** @description Without those that have no result, or that nothing reaches. */
            receivers: {
                [key: string]: components["schemas"]["ReceiverUncertainty"];
            };
        };
        /** UncertaintyComparison */
        UncertaintyComparison: {
            receivers: components["schemas"]["ChanceChange"][];
            /** @description Show them with the figures. They also say why a side has none. */
            notes: string[];
        };
        /** Unmeasured */
        Unmeasured: {
            id: string;
            name: string;
            criterion: string;
            /** @description In the case that governs. */
            predicted_label: string | null;
        };
        /** VersionComparison */
        VersionComparison: {
            receivers: components["schemas"]["ReceiverChange"][];
            cases: components["schemas"]["CaseChange"][];
            changes: components["schemas"]["PartChange"][];
            measurements: components["schemas"]["MeasurementChange"][];
            /** @description Null unless a side reports how sure its results are. */
            uncertainty: components["schemas"]["UncertaintyComparison"] | null;
        };
        /** WarningRecord */
        WarningRecord: {
            code: string;
            at: string;
            message: string;
            /** @enum {string} */
            severity: "warning" | "assumption";
            /** @description The reason that the designer gave for accepting it. */
            acknowledged: string | null;
            /** @description A dotted path within the part, if one field is to blame. */
            field: string | null;
            /** @description The cases in which it arises, if only in some. The message names them. */
            cases: string[];
        };
        /**
         * WayIn
         * @description What arrives by one outlet, wall or other path.
         */
        WayIn: {
            id: string;
            name: string;
            kind: string;
            kind_label: string;
            lp_db: (number | null)[];
            share: number;
        };
        /**
         * WindowChart
         * @description Each of the two tables has a spectrum for each distance.
         */
        WindowChart: {
            kind_label: string;
            distances_m: number[];
            actual_distance_m: number;
            bands_hz: number[];
            reduction_db: (number | null)[][];
            level_difference_db: (number | null)[][];
            extrapolated: number[];
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type Analysis = components['schemas']['Analysis'];
export type AssessedLevels = components['schemas']['AssessedLevels'];
export type AssessedSource = components['schemas']['AssessedSource'];
export type AssessmentRow = components['schemas']['AssessmentRow'];
export type AssessmentTable = components['schemas']['AssessmentTable'];
export type BandErrors = components['schemas']['BandErrors'];
export type Block = components['schemas']['Block'];
export type CalculatorAnswer = components['schemas']['CalculatorAnswer'];
export type CalculatorDescription = components['schemas']['CalculatorDescription'];
export type CalculatorFigure = components['schemas']['CalculatorFigure'];
export type CalculatorSpectrum = components['schemas']['CalculatorSpectrum'];
export type CaseChange = components['schemas']['CaseChange'];
export type CaseLevels = components['schemas']['CaseLevels'];
export type CaseSounds = components['schemas']['CaseSounds'];
export type CaseVerdict = components['schemas']['CaseVerdict'];
export type CatalogueNc = components['schemas']['CatalogueNc'];
export type ChanceChange = components['schemas']['ChanceChange'];
export type Checklist = components['schemas']['Checklist'];
export type ChecklistItem = components['schemas']['ChecklistItem'];
export type ChecklistPlace = components['schemas']['ChecklistPlace'];
export type Choice = components['schemas']['Choice'];
export type ChosenSilencer = components['schemas']['ChosenSilencer'];
export type Commissioning = components['schemas']['Commissioning'];
export type CommissioningReply = components['schemas']['CommissioningReply'];
export type ComparedMeasurement = components['schemas']['ComparedMeasurement'];
export type Confidence = components['schemas']['Confidence'];
export type CriterionVerdict = components['schemas']['CriterionVerdict'];
export type Curve = components['schemas']['Curve'];
export type CutBarrier = components['schemas']['CutBarrier'];
export type DefaultDeviation = components['schemas']['DefaultDeviation'];
export type Detail = components['schemas']['Detail'];
export type DoubtOrigin = components['schemas']['DoubtOrigin'];
export type DoubtedPart = components['schemas']['DoubtedPart'];
export type DrawingPage = components['schemas']['DrawingPage'];
export type ElementResult = components['schemas']['ElementResult'];
export type ElementState = components['schemas']['ElementState'];
export type ExplanationRecord = components['schemas']['ExplanationRecord'];
export type FaultRecord = components['schemas']['FaultRecord'];
export type FieldChange = components['schemas']['FieldChange'];
export type Finding = components['schemas']['Finding'];
export type FindingPlace = components['schemas']['FindingPlace'];
export type Form = components['schemas']['Form'];
export type FormField = components['schemas']['FormField'];
export type FormPreset = components['schemas']['FormPreset'];
export type Forms = components['schemas']['Forms'];
export type GroundStretch = components['schemas']['GroundStretch'];
export type HeardTone = components['schemas']['HeardTone'];
export type JudgedLine = components['schemas']['JudgedLine'];
export type JudgedOffers = components['schemas']['JudgedOffers'];
export type LevelMap = components['schemas']['LevelMap'];
export type LevelSpread = components['schemas']['LevelSpread'];
export type Listener = components['schemas']['Listener'];
export type ListenerResult = components['schemas']['ListenerResult'];
export type Machine = components['schemas']['Machine'];
export type MeasuredLevels = components['schemas']['MeasuredLevels'];
export type MeasurementChange = components['schemas']['MeasurementChange'];
export type MethodRecord = components['schemas']['MethodRecord'];
export type NamedRoom = components['schemas']['NamedRoom'];
export type OverallUncertainty = components['schemas']['OverallUncertainty'];
export type PageSize = components['schemas']['PageSize'];
export type PartChange = components['schemas']['PartChange'];
export type PlanDrawing = components['schemas']['PlanDrawing'];
export type PositionReading = components['schemas']['PositionReading'];
export type Programme = components['schemas']['Programme'];
export type RankedCandidate = components['schemas']['RankedCandidate'];
export type Rating = components['schemas']['Rating'];
export type Receiver = components['schemas']['Receiver'];
export type ReceiverChance = components['schemas']['ReceiverChance'];
export type ReceiverChange = components['schemas']['ReceiverChange'];
export type ReceiverResult = components['schemas']['ReceiverResult'];
export type ReceiverUncertainty = components['schemas']['ReceiverUncertainty'];
export type ReceiverVerdict = components['schemas']['ReceiverVerdict'];
export type Results = components['schemas']['Results'];
export type Reverberation = components['schemas']['Reverberation'];
export type RoomPair = components['schemas']['RoomPair'];
export type RoomPath = components['schemas']['RoomPath'];
export type Row = components['schemas']['Row'];
export type RowDeviation = components['schemas']['RowDeviation'];
export type Section = components['schemas']['Section'];
export type SectionEnd = components['schemas']['SectionEnd'];
export type SectionRow = components['schemas']['SectionRow'];
export type SelectionForm = components['schemas']['SelectionForm'];
export type SelectionJobResult = components['schemas']['SelectionJobResult'];
export type SelectionPlan = components['schemas']['SelectionPlan'];
export type SelectionRemark = components['schemas']['SelectionRemark'];
export type Share = components['schemas']['Share'];
export type SheetInput = components['schemas']['SheetInput'];
export type SheetText = components['schemas']['SheetText'];
export type ShownWhen = components['schemas']['ShownWhen'];
export type SiteMap = components['schemas']['SiteMap'];
export type SiteSection = components['schemas']['SiteSection'];
export type SlotSpecification = components['schemas']['SlotSpecification'];
export type Sound = components['schemas']['Sound'];
export type StatedScale = components['schemas']['StatedScale'];
export type SystemDrop = components['schemas']['SystemDrop'];
export type SystemPressure = components['schemas']['SystemPressure'];
export type TenderFigures = components['schemas']['TenderFigures'];
export type TenderPlace = components['schemas']['TenderPlace'];
export type TenderSchedule = components['schemas']['TenderSchedule'];
export type TenderType = components['schemas']['TenderType'];
export type Tone = components['schemas']['Tone'];
export type Uncertainty = components['schemas']['Uncertainty'];
export type UncertaintyComparison = components['schemas']['UncertaintyComparison'];
export type Unmeasured = components['schemas']['Unmeasured'];
export type VersionComparison = components['schemas']['VersionComparison'];
export type WarningRecord = components['schemas']['WarningRecord'];
export type WayIn = components['schemas']['WayIn'];
export type WindowChart = components['schemas']['WindowChart'];
export type $defs = Record<string, never>;
export type operations = Record<string, never>;
